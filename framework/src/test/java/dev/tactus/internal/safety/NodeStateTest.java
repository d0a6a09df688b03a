package dev.tactus.internal.safety;

import static dev.tactus.Units.secs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tactus.blackbox.internal.text.Text;
import dev.tactus.internal.util.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The state machine, and the orders of events that only a race brings about. */
class NodeStateTest {
    private final NodeState state = new NodeState(true);

    @Test
    void theManualsTableIsTheCodes() throws IOException {
        List<String> manual = Files.readAllLines(Path.of("..", "docs", "safety.md"));
        assertThat(manual)
                .contains(row("", Arrays.stream(SafeState.Step.values()).map(Text::lowerCase)));
        for (SafeState from : SafeState.values()) {
            assertThat(manual)
                    .contains(row(
                            name(from),
                            Arrays.stream(SafeState.Step.values())
                                    .map(from::after)
                                    .map(NodeStateTest::name)));
        }
    }

    private static String name(SafeState state) {
        return state == null ? "" : "`" + state + "`";
    }

    private static String row(String head, Stream<String> cells) {
        return Stream.concat(Stream.of(head), cells)
                .map(cell -> cell.isEmpty() ? " " : " " + cell + " ")
                .collect(Collectors.joining("|", "|", "|"));
    }

    private void makeSafe(Reason reason) {
        state.add(reason, false);
        assertThat(state.beginEnter(false, false)).isTrue();
        state.endEnter(true);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "LIMPING")
    void noTickAndNoExitBeginsWhileAReasonHolds(Reason reason) {
        state.add(reason, false);
        assertThat(state.claim()).isFalse();
        state.beginEnter(false, false);
        state.endEnter(true);
        assertThat(List.of(state.claim(), state.beginExit(), state.endLimping()))
                .containsOnly(false);
        assertThat(List.of(state.lift(reason), state.lift(reason))).containsExactly(true, false);
        assertThat(List.of(state.claim(), state.beginExit(), state.claim())).containsExactly(false, true, false);
        state.release();
        assertThat(state.claim()).isTrue();
    }

    @Test
    void aLimpingNodeTicksOnlyBetweenCalls() {
        state.add(Reason.LIMPING, false);
        assertThat(List.of(state.claim(), state.endLimping())).containsOnly(false);
        state.beginEnter(false, false);
        assertThat(state.claim()).isFalse();
        state.endEnter(true);
        assertThat(state.claim()).isTrue();
    }

    @Test
    void aReasonThatComesWhileATickIsBeingFilledInIsNotLost() {
        state.claim();
        state.add(Reason.EMERGENCY, false);
        assertThat(List.of(state.isTicking(), state.beginEnter(false, false), state.beginEnter(false, true)))
                .containsExactly(true, false, true);
        state.run();
        state.endEnter(true);
        assertThat(NodeState.isPlain(state.release())).isFalse();
        assertThat(state.safeState()).isEqualTo(SafeState.DUE);
    }

    /** Nothing reads "isolated" and then acts on it: the call falls due in the same step as the reason arises. */
    @Test
    void aRecoveryLeavesNothingThatCouldMakeTheHealthyNodeSafe() {
        makeSafe(Reason.ISOLATED);
        assertThat(state.requestRecovery()).isTrue();
        state.lift(Reason.ISOLATED);
        state.beginExit();
        state.release();
        assertThat(List.of(state.beginEnter(false, true), state.wantsRecovery(), state.requestRecovery()))
                .containsOnly(false);
        assertThat(state.isOpen()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"STOPPED", "EMERGENCY"})
    void noInitBeginsOnceTheRunIsEnding(Reason reason) {
        state.markNew();
        state.add(reason, false);
        assertThat(List.of(state.beginInit(), state.safeState())).containsExactly(false, SafeState.ACTIVE);
    }

    @Test
    void norBesideAnotherCall() {
        state.add(Reason.HELD, false);
        assertThat(state.beginInit()).isFalse();
        state.beginEnter(false, false);
        state.endEnter(true);
        assertThat(List.of(state.beginInit(), state.beginInit(), state.isTicking()))
                .containsExactly(true, false, false);
    }

    @Test
    void aTokenIsGoodForOneTickAndOneHandOver() {
        assertThat(List.of(state.handOver(state.token()), state.markInterrupted()))
                .containsOnly(false);
        state.claim();
        state.run();
        long first = state.token();
        assertThat(NodeState.isPlain(state.release())).isTrue();
        state.claim();
        state.run();
        assertThat(List.of(state.handOver(first), state.strike(first))).containsOnly(false);
        assertThat(List.of(state.handOver(state.token()), state.handOver(state.token())))
                .containsExactly(true, false);
        assertThat(NodeState.isHandedOver(state.release())).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aHolderCannotLetGoWhileItIsBeingStruckOrInterrupted(boolean striking) throws Exception {
        state.claim();
        state.run();
        assertThat(List.of(state.beginInterrupt(), state.markInterrupted())).containsExactly(false, true);
        assertThat(striking ? state.strike(state.token()) && !state.strike(state.token()) : state.beginInterrupt())
                .isTrue();
        FutureTask<Long> release = new FutureTask<>(state::release);
        Thread holder = new Thread(release);
        holder.start();
        Threads.await(secs(20).toNanos(), () -> holder.getState() != Thread.State.RUNNABLE);
        assertThat(state.isBusy()).isTrue();
        if (striking) {
            state.struck();
        } else {
            state.interrupted();
        }
        assertThat(NodeState.wasInterrupted(release.get())).isTrue();
        assertThat(List.of(state.beginInterrupt(), state.isOpen())).containsExactly(false, true);
    }

    @Test
    void aHoldThatComesJustAfterARestartsInitFindsTheNodeArmed() {
        makeSafe(Reason.RESTARTING);
        state.beginInit();
        assertThat(state.isSafe()).isFalse();
        state.initReturned(true);
        state.release();
        state.add(Reason.HELD, false);
        assertThat(List.of(state.restarted(), state.restarted(), state.safeState()))
                .containsExactly(true, false, SafeState.DUE);
    }

    @Test
    void aReasonMakesAnotherCallOnlyIfTheNodeMayHaveBeenOnSince() {
        makeSafe(Reason.LIMPING);
        assertThat(List.of(state.add(Reason.HELD, false), state.safeState())).containsExactly(true, SafeState.DUE);
        makeSafe(Reason.HELD);
        assertThat(List.of(state.add(Reason.RESTING, false), state.add(Reason.RESTING, false), state.safeState()))
                .containsExactly(true, false, SafeState.SAFE);
        state.beginInit();
        assertThat(List.of(state.add(Reason.NO_TURN, false), state.safeState())).containsExactly(true, SafeState.DUE);
    }

    @Test
    void theEndOfLimpingLeavesAPlainTick() {
        makeSafe(Reason.LIMPING);
        state.claim();
        state.run();
        state.returned();
        assertThat(state.endLimping()).isTrue();
        assertThat(NodeState.isPlain(state.token())).isTrue();
    }
}
