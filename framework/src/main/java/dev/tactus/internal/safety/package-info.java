/** When each node must be safe, and the calls that make it so. It starts no thread, and runs alike on both clocks. */
@NullMarked
package dev.tactus.internal.safety;

import org.jspecify.annotations.NullMarked;
