/** The {@link org.tpopt.scan.family.TemplateFamily}, and the matched filter and the prior that all its kinds share. */
package org.tpopt.scan.family;
