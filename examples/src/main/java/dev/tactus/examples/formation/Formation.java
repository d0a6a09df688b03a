package dev.tactus.examples.formation;

import static dev.tactus.Units.hz;
import static dev.tactus.Units.ms;

import dev.tactus.Node;
import dev.tactus.Scheduler;
import dev.tactus.examples.Demo;
import dev.tactus.examples.Device;
import dev.tactus.examples.Fault;
import dev.tactus.examples.Planar;
import dev.tactus.groups.RateGroups;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A leader and two followers, which start scattered and close up. It runs on the virtual clock, as fast as it can. */
public final class Formation implements Demo {
    private static final long MISSION_NANOS = 30_000_000_000L;
    private static final double CLOSE_ENOUGH_METRES = 1;

    /** Each aircraft's controls, by its name. */
    private final Map<String, Device> controls =
            Map.of("Leader", new Device(2), "Left", new Device(2), "Right", new Device(2));

    private final Consumer<String> out;
    private @Nullable RateGroups world;
    private double gain = 1;

    /** A formation that tells {@code out} of its progress. */
    public Formation(Consumer<String> out) {
        this.out = out;
    }

    @Override
    public void assemble(Scheduler robot) {
        robot.name("formation").deterministic(true);
        Fault.clear(robot);
        world = load().register("Imu", Aircraft::imu)
                .register("Gps", Aircraft::gps)
                .register("Guidance", setup -> Aircraft.guidance(setup, gain))
                .register("Servos", setup -> Aircraft.servos(setup, controlsOf(setup.entity())))
                .register("PointMass", setup -> Aircraft.pointMass(setup, controlsOf(setup.entity())))
                .addTo(robot);
        for (String aircraft : controls.keySet()) {
            robot.actuators(aircraft + ".Servos").addCriticalNode(aircraft + ".Servos", ms(400));
            robot.drivers(aircraft + ".Dynamics");
        }
        Node progress =
                ctx -> out.accept(String.format(Locale.ROOT, "%5.1f s  %s", ctx.nowNanos() / 1e9, outcome(robot)));
        robot.add("progress", progress)
                .order(200)
                .rate(hz(0.25))
                .asyncIo()
                .driver()
                .build();
        // The components assume that none of them is slow, so a fault that takes time strikes a fluent node beside
        // them.
        robot.add("ground-link", Fault.burden(Fault.strike(ctx -> {}), ms(12)))
                .order(150)
                .rate(hz(100))
                .watchdog(ms(400))
                .build();
    }

    Device controlsOf(String aircraft) {
        return Objects.requireNonNull(controls.get(aircraft));
    }

    @Override
    public void mutate() {
        gain = 1.01;
    }

    /** The files are in a jar, and an include needs them side by side on a disk. */
    private static RateGroups load() {
        try {
            Path folder = Files.createTempDirectory("formation");
            List<String> names = List.of("formation.yaml", "aircraft.yaml");
            try {
                for (String name : names) {
                    try (InputStream file = Objects.requireNonNull(Formation.class.getResourceAsStream(name))) {
                        Files.copy(file, folder.resolve(name));
                    }
                }
                return RateGroups.load(folder.resolve(names.get(0)));
            } finally {
                for (String name : names) {
                    Files.deleteIfExists(folder.resolve(name));
                }
                Files.delete(folder);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** How far the follower that is further from its place is from it. */
    double error() {
        return Math.max(errorOf("Left", 10), errorOf("Right", -10));
    }

    private double errorOf(String follower, double across) {
        RateGroups signals = Objects.requireNonNull(world);
        return Planar.length(
                signals.signal(follower + ".Dynamics.x") - signals.signal("Leader.Dynamics.x") + 10,
                signals.signal(follower + ".Dynamics.y") - signals.signal("Leader.Dynamics.y") - across);
    }

    @Override
    public boolean isDone(Scheduler robot) {
        return robot.nowNanos() >= MISSION_NANOS && error() < CLOSE_ENOUGH_METRES;
    }

    @Override
    public String outcome(Scheduler robot) {
        return String.format(Locale.ROOT, "the followers are within %.2f m of their places", error());
    }
}
