/** Reads electrocardiograms in WFDB form, for TpopT. */
module org.example.ecg {
    requires org.tpopt.api;

    provides org.tpopt.api.SignalSource with
            org.example.ecg.WfdbSource;
}
