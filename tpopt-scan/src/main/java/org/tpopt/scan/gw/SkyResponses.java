package org.tpopt.scan.gw;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Seeds;

/**
 * How some observatories respond to sources that are spread evenly in space and in orientation. With c the cosine of
 * the inclination, one responds to the dominant mode by the complex r = F+ (1 + c^2) / 2 - i Fx c. A source is kept in
 * proportion to the volume in which it would be seen, sum(|r|^2)^(3/2), and filed by its delays.
 */
final class SkyResponses {

    /**
     * The sources that are drawn. About one in fifteen is kept, about a thousand for each delay between H1 and L1.
     */
    private static final int SOURCES = 300_000;

    private static final long SEED = 1;

    private SkyResponses() {}

    /** Takes the seconds in a lag. */
    static List<SourceModel.SkyCell> of(List<Observatory> sites, double lag) {
        SplittableRandom random = Seeds.stream(SEED, "sky", 0);
        Map<List<Integer>, List<float[]>> byDelays = new LinkedHashMap<>();
        int kept = 0;
        for (int i = 0; i < SOURCES; i++) {
            double latitude = Math.asin(random.nextDouble(-1, 1));
            double longitude = random.nextDouble(2 * Math.PI);
            double angle = random.nextDouble(Math.PI);
            float[] response = response(
                    sites,
                    Direction.level(latitude, longitude, angle),
                    Direction.level(latitude, longitude, angle + Math.PI / 2),
                    random.nextDouble(-1, 1));
            double power = Arithmetic.plain().energy(response, 0, response.length);
            if (random.nextDouble() < Math.pow(power / (2 * sites.size()), 1.5)) {
                for (int j = 0; j < response.length; j++) {
                    response[j] /= (float) Math.sqrt(power);
                }
                Direction source = Direction.up(latitude, longitude);
                List<Integer> delays = sites.stream()
                        .map(site -> (int)
                                Math.round((site.delay(source) - sites.get(0).delay(source)) / lag))
                        .toList();
                byDelays.computeIfAbsent(delays, unused -> new ArrayList<>()).add(response);
                kept++;
            }
        }
        double all = kept;
        return byDelays.entrySet().stream()
                .map(cell -> new SourceModel.SkyCell(
                        cell.getKey().stream().mapToInt(delay -> delay).toArray(),
                        Math.log(cell.getValue().size() / all),
                        cell.getValue().toArray(float[][]::new)))
                .toList();
    }

    private static float[] response(List<Observatory> sites, Direction p, Direction q, double cosine) {
        float[] response = new float[2 * sites.size()];
        for (int d = 0; d < sites.size(); d++) {
            response[2 * d] = (float) (sites.get(d).plus(p, q) * (1 + cosine * cosine) / 2);
            response[2 * d + 1] = (float) (-sites.get(d).cross(p, q) * cosine);
        }
        return response;
    }
}
