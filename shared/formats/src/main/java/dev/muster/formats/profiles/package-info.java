/** Filters, profiles, roles, rules and preferences, as JSON and as people type them. Internal to Muster: not a stable API. */
@NullMarked
package dev.muster.formats.profiles;

import org.jspecify.annotations.NullMarked;
