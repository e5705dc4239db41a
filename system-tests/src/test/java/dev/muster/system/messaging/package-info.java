/** Topics, pools and the worker loop against a real broker. */
@NullMarked
package dev.muster.system.messaging;

import org.jspecify.annotations.NullMarked;
