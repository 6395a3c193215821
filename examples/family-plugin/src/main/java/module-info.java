module org.example.family {
    requires org.tpopt.scan;

    provides org.tpopt.scan.spi.SignalFamily with
            org.example.family.DampedSinusoids;
}
