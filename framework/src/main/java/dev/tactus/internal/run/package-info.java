/** What all the parts of one run share: whether it goes on, and when the process stood still. */
@NullMarked
package dev.tactus.internal.run;

import org.jspecify.annotations.NullMarked;
