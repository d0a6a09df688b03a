package dev.tactus.internal.engine;

/** While it is open, SIGINT, SIGTERM and {@code System.exit} stop the robot before the JVM ends. */
final class StopOnSignal {
    private final Thread hook;

    StopOnSignal(String schedulerName, Runnable stopAndWait) {
        hook = new Thread(stopAndWait, schedulerName + "-signal");
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException alreadyEnding) {
            stopAndWait.run();
        }
    }

    void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyEnding) {
            // The hook is running, and returns now that the robot has stopped.
        } catch (OutOfMemoryError e) {
            // It stays, and will find nothing to do.
        }
    }
}
