# One aircraft that flies in a plane. Guidance runs four times for each step of the dynamics.
components:
  - {type: Imu, name: IMU}
  - {type: Gps, name: GPS, scalars: {noise: 0.05}}
  - {type: Guidance, name: Guidance}
  - {type: Servos, name: Servos}
  - {type: PointMass, name: Dynamics, scalars: {lag: 0.05}}

routes:
  - {output: Dynamics.vx, input: IMU.vx}
  - {output: Dynamics.vy, input: IMU.vy}
  - {output: Dynamics.x, input: GPS.x}
  - {output: Dynamics.y, input: GPS.y}
  - {output: IMU.measured_vx, input: Guidance.vx}
  - {output: IMU.measured_vy, input: Guidance.vy}
  - {output: GPS.fix_x, input: Guidance.fix_x}
  - {output: GPS.fix_y, input: Guidance.fix_y}
  - {output: Guidance.ax, input: Servos.ax}
  - {output: Guidance.ay, input: Servos.ay}

scheduler:
  groups:
    - {name: gps, rate_hz: 10, priority: 0, members: [{component: GPS, budget_us: 10}]}
    - {name: sensors, rate_hz: 400, priority: 1, members: [{component: IMU, budget_us: 10}]}
    - {name: guidance, rate_hz: 1600, priority: 2, members: [{component: Guidance, budget_us: 40}]}
    - {name: servos, rate_hz: 400, priority: 3, members: [{component: Servos, budget_us: 5}]}
    - {name: dynamics, rate_hz: 400, priority: 4, members: [{component: Dynamics, budget_us: 20}]}
