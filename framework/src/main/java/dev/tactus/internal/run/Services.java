package dev.tactus.internal.run;

import dev.tactus.internal.config.Settings;
import dev.tactus.internal.event.Sink;
import dev.tactus.internal.time.Timeline;

/** What all the parts of one running scheduler share. */
public record Services(Settings settings, Timeline timeline, Sink sink, RunControl control, Pauses pauses) {}
