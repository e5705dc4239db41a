/** Requests, jobs, tasks and pools as JSON. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.documents;

import org.jspecify.annotations.NullMarked;
