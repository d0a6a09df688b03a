package dev.tactus.internal.engine;

import dev.tactus.internal.config.Settings;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.lane.FrontEnd;
import dev.tactus.internal.live.Platform;
import dev.tactus.internal.plan.Layout;
import dev.tactus.internal.run.RunControl;
import dev.tactus.internal.time.VirtualClock;
import dev.tactus.internal.topic.Topics;
import java.util.List;
import java.util.Map;

/**
 * All that an engine is built from.
 *
 * @param virtualClock used if the settings are deterministic
 * @param observers told of every tick and event, after the log
 */
record Blueprint(
        Settings settings,
        Layout layout,
        Topics topics,
        RunControl control,
        Platform platform,
        VirtualClock virtualClock,
        List<Sink> observers,
        Map<String, FrontEnd> frontEnds) {}
