/** Picocli, under its own name. The pom says why it is compiled here. */
module info.picocli {
    exports picocli;
}
