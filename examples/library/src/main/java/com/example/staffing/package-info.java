/** A program that uses Muster's solvers as a library. Its people and fees are made up. */
@NullMarked
package com.example.staffing;

import org.jspecify.annotations.NullMarked;
