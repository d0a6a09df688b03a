package dev.tactus.internal.safety;

/** Where a thread was when the watchdog looked. It is never thrown; logs know how to print a throwable's stack. */
final class StuckAt extends Exception {
    private static final long serialVersionUID = 1;

    StuckAt(Thread thread) {
        super("thread '" + thread.getName() + "' was here");
        setStackTrace(thread.getStackTrace());
    }
}
