package dev.muster.core.prices;

import dev.muster.core.Pool;
import java.util.Arrays;

/** Joins the experts of a pool to a {@link DemandGraph}, and says what a network sees of each. Thread-safe. */
public final class ExpertInputs {
    public static final int COUNT = 14;

    /**
     * Rivals keep an expert from earning the whole worth of their skills, and a good one gets more than an even share of
     * requests. Nobody knows by how much, so the inputs have the expert's price under several guesses at both.
     */
    private static final double[] SHARES_OF_WORTH = {1, 0.7, 0.45, 0.25};

    private static final double[] SHARES_OF_REQUESTS = {1, 3, 6, 6};
    private static final int NEWTON_STEPS = 4;
    private static final double LARGEST = 8;

    /**
     * One expert in the graph.
     *
     * @param skills the positions of their skills that are in demand
     * @param shares the part of their demand that comes through each of those
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Node(float[] inputs, int[] skills, float[] shares) {}

    private final DemandGraph demand;
    private final Pool pool;
    /** By position in the graph: the skill's number in the pool, or -1. */
    private final int[] numbers;
    /** By number in the pool: the skill's position in the graph, or -1. */
    private final int[] positions;

    public ExpertInputs(DemandGraph demand, Pool pool) {
        this.demand = demand;
        this.pool = pool;
        numbers = demand.skills().stream()
                .mapToInt(skill -> pool.skillNumber(skill.key()))
                .toArray();
        positions = new int[pool.skillLimit()];
        Arrays.fill(positions, -1);
        for (int position = 0; position < numbers.length; position++) {
            if (numbers[position] >= 0) {
                positions[numbers[position]] = position;
            }
        }
    }

    public Node of(int expert) {
        int[] skills = Arrays.stream(pool.skillsOf(expert))
                .map(number -> positions[number])
                .filter(position -> position >= 0)
                .toArray();
        Offers offers = new Offers(expert, skills);
        float[] shares = new float[skills.length];
        double pressure = 0;
        double meanPressure = 0;
        double mostPressure = 0;
        for (int position : skills) {
            pressure += demand.skills().get(position).rate() * demand.loadDays();
        }
        for (int at = 0; at < skills.length; at++) {
            double own = demand.skills().get(skills[at]).rate() * demand.loadDays();
            shares[at] = (float) (own / pressure);
            meanPressure += shares[at] * Math.log1p(own);
            mostPressure = Math.max(mostPressure, Math.log1p(own));
        }
        double[] raw = {
            pool.fee(expert) / demand.fee(),
            Math.log(Math.max(1, pool.capacity(expert)) / demand.load()),
            Math.log1p(skills.length),
            demand.countsPairs() ? Math.log1p(pool.neighbours(expert).size()) : 0,
            Math.log1p(pressure),
            meanPressure,
            mostPressure,
            offers.meanGain(0, 1) / demand.prize(),
            offers.meanGain(1, 1) / demand.prize(),
            Math.sqrt(offers.meanGain(1, 2)) / demand.prize(),
            offers.reservationPrice(0) / demand.priceUnit(),
            offers.reservationPrice(1) / demand.priceUnit(),
            offers.reservationPrice(2) / demand.priceUnit(),
            offers.reservationPrice(3) / demand.priceUnit()
        };
        float[] inputs = new float[COUNT];
        for (int at = 0; at < COUNT; at++) {
            // Past the usual range an input grows slowly, so that one odd expert cannot upset a training.
            inputs[at] = (float) (raw[at] > LARGEST ? LARGEST + Math.log1p(raw[at] - LARGEST) : raw[at]);
        }
        return new Node(inputs, skills, shares);
    }

    /** The sampled requests that reach one expert through their skills. */
    private final class Offers {
        private final double[] rates;
        private final double[] worths;
        private final double[] fees;
        private final double[] loadDays;

        Offers(int expert, int[] skills) {
            int count = 0;
            for (int position : skills) {
                count += demand.skills().get(position).sample().length;
            }
            rates = new double[count];
            worths = new double[count];
            fees = new double[count];
            loadDays = new double[count];
            long signature = pool.signature(expert);
            double fee = demand.countsFees() ? pool.fee(expert) : 0;
            int next = 0;
            for (int position : skills) {
                DemandGraph.Skill skill = demand.skills().get(position);
                for (int sampled : skill.sample()) {
                    DemandGraph.Request request = demand.requests().get(sampled);
                    rates[next] = skill.rate() / skill.sample().length;
                    worths[next] = worth(expert, signature, request);
                    fees[next] = fee * request.effort();
                    loadDays[next++] = request.loadDays();
                }
            }
        }

        /** The mean of the first or second power of what they bring beyond this share of their fee. */
        double meanGain(double shareOfFee, int power) {
            double sum = 0;
            double total = 0;
            for (int at = 0; at < rates.length; at++) {
                double gain = Math.max(0, worths[at] - shareOfFee * fees[at]);
                sum += rates[at] * (power == 1 ? gain : gain * gain);
                total += rates[at];
            }
            return total == 0 ? 0 : sum / total;
        }

        /** The price that earns them most under this guess: below it, waiting for a better request pays more. */
        double reservationPrice(int guess) {
            double price = 0;
            for (int step = 0; step < NEWTON_STEPS; step++) {
                double earned = 0;
                double busy = 0;
                for (int at = 0; at < rates.length; at++) {
                    double gain = SHARES_OF_WORTH[guess] * worths[at] - fees[at];
                    double taken = gain > price * loadDays[at] ? rates[at] : 0;
                    earned += taken * gain;
                    busy += taken * loadDays[at];
                }
                price = earned / (1 / SHARES_OF_REQUESTS[guess] + busy);
            }
            return price;
        }

        private double worth(int expert, long signature, DemandGraph.Request request) {
            double worth = 0;
            for (int at = 0; at < request.skills().length; at++) {
                int number = numbers[request.skills()[at]];
                double level = number < 0 || (signature & 1L << number) == 0 ? 0 : pool.level(expert, number);
                if (level > 0 && level >= request.levels()[at]) {
                    worth += request.prizes()[at];
                } else if (request.seat()) {
                    return 0;
                }
            }
            return worth;
        }
    }
}
