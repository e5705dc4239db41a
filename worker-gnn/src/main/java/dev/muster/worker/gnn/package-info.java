/**
 * The graph networks, and the worker that serves them.
 *
 * <p>Tensors are laid out as {@code [task, node, start, feature]}. With that order, passing messages is a product from
 * the left and mixing features a product from the right, so nothing is ever transposed. A task's nodes are its
 * candidates, then its skills, then padding up to the largest task beside it. Tensors live on the training thread alone.
 */
@NullMarked
package dev.muster.worker.gnn;

import org.jspecify.annotations.NullMarked;
