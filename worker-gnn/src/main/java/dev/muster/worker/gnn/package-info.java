/**
 * The graph networks, and the worker that serves them.
 *
 * <p>Each inner package uses only those before it: {@code tensor}, {@code graph}, {@code job}, {@code registry}, and
 * then the three networks, {@code task}, {@code pool} and {@code prices}, which do not use each other.
 *
 * <p>Tensors are laid out as {@code [task, node, …]}, so that passing messages is one product from the left. A task's
 * nodes are its candidates, then its skills, then padding up to the largest task beside it. Tensors live on the
 * training thread alone.
 *
 * <p>Internal to Muster: not a stable API.
 */
@NullMarked
package dev.muster.worker.gnn;

import org.jspecify.annotations.NullMarked;
