// Package simplify shrinks a graph to a small gate graph with the same distances.
//
// Two vertices are local if their shortest path has fewer than ε hops. [Simplify]
// chooses gates so that every pair exactly ε hops apart has one inside a shortest
// path, and links each local pair of gates that has no gate between. Any other
// distance is then a local step to a gate, a path of links, and a local step
// from a gate. A [Router] answers queries that way, and [Verify] checks a result
// against the definition.
//
// If the graph has edge lengths (see [graph.Graph.WithLengths]), distances add
// them up while ε still counts hops. A best path is then one of least length,
// and of those, one of fewest hops.
//
// If the graph is directed (see [graph.Parts]), pairs are ordered, paths follow
// the arcs, and links run one way.
//
// The method is from Ruan, Jin and Huang, "Distance Preserving Graph
// Simplification" (ICDM 2011).
package simplify
