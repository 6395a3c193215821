package org.tpopt.scan.gw;

/** A vector in axes that turn with the Earth: z points north, and x to longitude 0. Angles are in radians. */
record Direction(double x, double y, double z) {
    /** Straight up from a place. */
    static Direction up(double latitude, double longitude) {
        return new Direction(
                Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude));
    }

    /** Along the ground at a place, at an angle east of north. */
    static Direction level(double latitude, double longitude, double azimuth) {
        double north = Math.cos(azimuth);
        double east = Math.sin(azimuth);
        return new Direction(
                -north * Math.sin(latitude) * Math.cos(longitude) - east * Math.sin(longitude),
                -north * Math.sin(latitude) * Math.sin(longitude) + east * Math.cos(longitude),
                north * Math.cos(latitude));
    }

    /** The unit vector at the angle acos(cosine) from this one, turned about it by an azimuth. */
    Direction tilted(double cosine, double azimuth) {
        Direction side = level(latitude(), longitude(), azimuth);
        double sine = Math.sqrt(1 - cosine * cosine);
        double along = cosine / length();
        return new Direction(along * x + sine * side.x, along * y + sine * side.y, along * z + sine * side.z);
    }

    double latitude() {
        return Math.atan2(z, Math.sqrt(x * x + y * y));
    }

    double longitude() {
        return Math.atan2(y, x);
    }

    Direction minus(Direction other) {
        return new Direction(x - other.x, y - other.y, z - other.z);
    }

    double length() {
        return Math.sqrt(dot(this));
    }

    double dot(Direction other) {
        return x * other.x + y * other.y + z * other.z;
    }
}
