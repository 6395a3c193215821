package org.tpopt.scan.gw;

/** A gravitational-wave interferometer, in axes that turn with the Earth. The figures are those of LALSuite. */
@SuppressWarnings("ImmutableEnumChecker") // A Direction is a record of three numbers.
enum Observatory {
    H1(-2161414.9, -3834695.2, 4600350.2, 46.4551, -119.4077, 324.0006, 234.0006),
    L1(-74276.0, -5496283.7, 3224257.0, 30.5629, -90.7742, 252.2835, 162.2835),
    V1(4546374.1, 842989.7, 4378577.0, 43.6314, 10.5045, 19.4326, 289.4326),
    K1(-3777336.0, 3484898.4, 3765313.7, 36.4119, 137.3060, 60.3962, 330.3962),
    G1(3856309.9, 666599.0, 5019641.4, 52.2451, 9.8072, 68.3883, 334.0569);

    private static final double LIGHT = 299_792_458;

    private final Direction place;
    private final Direction xArm;
    private final Direction yArm;

    /** Takes metres, and degrees. The arms' azimuths are east of north. GEO's are not at a right angle. */
    Observatory(double x, double y, double z, double latitude, double longitude, double xAzimuth, double yAzimuth) {
        place = new Direction(x / LIGHT, y / LIGHT, z / LIGHT);
        xArm = Direction.level(Math.toRadians(latitude), Math.toRadians(longitude), Math.toRadians(xAzimuth));
        yArm = Direction.level(Math.toRadians(latitude), Math.toRadians(longitude), Math.toRadians(yAzimuth));
    }

    /** The seconds that light takes to another. */
    double travel(Observatory other) {
        return Math.sqrt(place.dot(place) - 2 * place.dot(other.place) + other.place.dot(other.place));
    }

    /** The line from another to this one, in light seconds. */
    Direction from(Observatory other) {
        return place.minus(other.place);
    }

    /** The response to a wave from above some place, whose polarisation angle is as LALSuite counts it. */
    SourceModel.SiteResponse response(double latitude, double longitude, double polarisation) {
        Direction p = Direction.level(latitude, longitude, polarisation - Math.PI / 2);
        Direction q = Direction.level(latitude, longitude, polarisation);
        return new SourceModel.SiteResponse(plus(p, q), cross(p, q), delay(Direction.up(latitude, longitude)));
    }

    /** The seconds by which a wave from a direction arrives later than at the Earth's centre. */
    double delay(Direction source) {
        return -place.dot(source);
    }

    /** The antenna pattern F+ of the polarisation that stretches along p and squeezes along q. */
    double plus(Direction p, Direction q) {
        return (square(xArm.dot(p)) - square(xArm.dot(q)) - square(yArm.dot(p)) + square(yArm.dot(q))) / 2;
    }

    /** The antenna pattern Fx of the polarisation that is at 45 degrees to that. */
    double cross(Direction p, Direction q) {
        return xArm.dot(p) * xArm.dot(q) - yArm.dot(p) * yArm.dot(q);
    }

    private static double square(double value) {
        return value * value;
    }
}
