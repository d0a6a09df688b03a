package dev.tactus.benchmarks;

import com.lmax.disruptor.BlockingWaitStrategy;
import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.WaitStrategy;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import com.lmax.disruptor.util.DaemonThreadFactory;
import dev.tactus.Scheduler;
import dev.tactus.Topic;
import dev.tactus.blackbox.internal.text.Table;
import dev.tactus.blackbox.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.function.LongConsumer;

/**
 * The time from a publish until another thread has the message, when that thread spins and when it sleeps. One message
 * goes every 50 us, between threads of ordinary priority. All three carriers allow several writers.
 */
final class TopicBenchmark implements Benchmark {
    private static final int CAPACITY = 1024;
    private static final Topic<Stamp> STAMPS =
            Topic.preallocated("stamps", Stamp.class, Stamp::new).withCapacity(CAPACITY);
    private static final long LAST = Long.MIN_VALUE;

    private interface Carrier {
        /** Carries what {@link #send} sends, and gives each message to {@code receive} on another thread. */
        void carry(int count, LongConsumer receive) throws Exception;
    }

    private static void send(int count, LongConsumer to) {
        for (int i = 0; i < count; i++) {
            Benchmark.spinUntil(System.nanoTime() + 50_000);
            to.accept(System.nanoTime());
        }
        to.accept(LAST);
    }

    private static Carrier tactus(boolean spins) {
        return (count, receive) -> {
            try (Scheduler robot = Scheduler.create().verbose(false)) {
                Stamp out = new Stamp();
                robot.add(
                                "sender",
                                ctx -> send(ctx.tick() == 1 ? count : 0, now -> {
                                    out.value = now;
                                    ctx.publish(STAMPS, out);
                                }))
                        .writes(STAMPS)
                        .asyncIo()
                        .build();
                robot.add("receiver", ctx -> {
                            do {
                                Stamp in = ctx.poll(STAMPS);
                                if (in != null && in.value == LAST) {
                                    robot.stop();
                                    return;
                                } else if (in != null) {
                                    receive.accept(in.value);
                                }
                            } while (spins);
                        })
                        .on(STAMPS)
                        .build();
                robot.run();
            }
        };
    }

    private static Carrier disruptor(WaitStrategy strategy) {
        return (count, receive) -> {
            Disruptor<Stamp> disruptor =
                    new Disruptor<>(Stamp::new, CAPACITY, DaemonThreadFactory.INSTANCE, ProducerType.MULTI, strategy);
            disruptor.handleEventsWith((in, sequence, endOfBatch) -> {
                if (in.value != LAST) {
                    receive.accept(in.value);
                }
            });
            RingBuffer<Stamp> ring = disruptor.start();
            send(count, now -> {
                long sequence = ring.next();
                ring.get(sequence).value = now;
                ring.publish(sequence);
            });
            disruptor.shutdown();
        };
    }

    private static void queue(int count, LongConsumer receive) throws Exception {
        BlockingQueue<Long> queue = new ArrayBlockingQueue<>(count + 1);
        FutureTask<Boolean> receiver = new FutureTask<>(() -> {
            for (long in = queue.take(); in != LAST; in = queue.take()) {
                receive.accept(in);
            }
            return true;
        });
        new Thread(receiver).start();
        send(count, queue::add);
        receiver.get();
    }

    @Override
    public String run(boolean quick) throws Exception {
        Map<String, Carrier> carriers = new LinkedHashMap<>();
        carriers.put("Tactus, polling", tactus(true));
        carriers.put("Disruptor, busy spin", disruptor(new BusySpinWaitStrategy()));
        carriers.put("Tactus, event node", tactus(false));
        carriers.put("Disruptor, blocking", disruptor(new BlockingWaitStrategy()));
        carriers.put("ArrayBlockingQueue", TopicBenchmark::queue);
        int count = quick ? 4000 : 2000;
        Map<String, List<Samples>> rounds = new LinkedHashMap<>();
        // Many short rounds, since the host moves the two cores nearer and further apart within seconds.
        for (int round = quick ? -1 : -10; round < (quick ? 1 : 30); round++) {
            for (Map.Entry<String, Carrier> carrier : carriers.entrySet()) {
                Samples samples = new Samples(count);
                carrier.getValue().carry(count, sent -> samples.add(System.nanoTime() - sent));
                if (round >= 0) {
                    rounds.computeIfAbsent(carrier.getKey(), name -> new ArrayList<>())
                            .add(samples);
                }
            }
        }
        Table table = new Table(1, "", "messages", "p50", "p99", "p50 by round");
        List<Long> medians = new ArrayList<>();
        rounds.forEach((name, all) -> {
            Samples pooled = Samples.pooled(all);
            Samples each = new Samples(all.size());
            all.forEach(round -> each.add(round.percentile(50)));
            medians.add(pooled.percentile(50));
            table.row(
                    name,
                    pooled.count(),
                    Text.time(pooled.percentile(50)),
                    Text.time(pooled.percentile(99)),
                    each.spread());
        });
        double polling = (double) medians.get(0) / medians.get(1);
        double event = (double) medians.get(2) / medians.get(3);
        return table + "\n" + Benchmark.verdict(polling <= 1.2, "polling p50 within 1.2x of Disruptor's", polling)
                + "\n" + Benchmark.verdict(event <= 1.2, "event node p50 within 1.2x of Disruptor's", event);
    }
}
