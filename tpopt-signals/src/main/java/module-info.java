/** Providers of signal sources. None is exported: each is found by its name. */
@SuppressWarnings("module") // The modules that it exports to are compiled after it.
@org.jspecify.annotations.NullMarked
module org.tpopt.signals {
    requires transitive org.tpopt.api;
    requires aircompressor;
    requires ch.randelshofer.fastdoubleparser;
    requires de.siegmar.fastcsv;
    requires edu.sc.seis.seedCodec;
    requires edu.sc.seis.seisFile;
    requires io.jhdf;

    // jHDF is an automatic module, so it cannot ask for these itself.
    requires com.ning.compress.lzf;
    requires org.apache.commons.lang3;
    requires org.slf4j;
    requires org.slf4j.nop;

    // Nor can aircompressor ask for this.
    requires java.xml;
    requires jdk.unsupported;

    exports org.tpopt.signals.array to
            org.tpopt.python;
    exports org.tpopt.signals.io to
            org.tpopt.experiments;

    provides org.tpopt.api.SignalSource with
            org.tpopt.signals.edf.EdfSource,
            org.tpopt.signals.folder.FolderSource,
            org.tpopt.signals.folder.ListSource,
            org.tpopt.signals.gwf.GwfSource,
            org.tpopt.signals.hdf5.ExportSource,
            org.tpopt.signals.hdf5.GwoscSource,
            org.tpopt.signals.hdf5.Hdf5Source,
            org.tpopt.signals.idx.IdxSource,
            org.tpopt.signals.numpy.BuiltinSource,
            org.tpopt.signals.numpy.NpySource,
            org.tpopt.signals.numpy.NpzSource,
            org.tpopt.signals.raw.RawSource,
            org.tpopt.signals.seismic.MiniSeedSource,
            org.tpopt.signals.seismic.QuakeMlSource,
            org.tpopt.signals.seismic.SacSource,
            org.tpopt.signals.seismic.SlistSource,
            org.tpopt.signals.text.TextSource,
            org.tpopt.signals.wav.WavSource;
}
