package cascade

import (
	"iter"
	"math"
	"math/bits"

	"github.com/qipsolve/qipsolve/solver/internal/cdcl"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// forest is the outcome of a walk. Its sets of nodes have a bit for each.
type forest struct {
	places  []place // by node
	order   []int32 // the nodes that were reached and are not lost, parents first
	lost    []uint64
	reached []uint64 // in the layers before the current one
	layer   []uint64 // the candidates for the current one
	safe    float64  // the payoff that the walk did not reach
}

// place is where a node hangs.
type place struct {
	entry  int32
	parent int32
	root   int32 // the first node on its path that is not lost
	load   float64
}

// nodeSet holds the words of a set of nodes that are not zero.
type nodeSet []word

type word struct {
	index int32
	bits  uint64
}

// add takes nodes in rising order.
func (s *nodeSet) add(i int32) {
	if n := len(*s); n == 0 || (*s)[n-1].index != i>>6 {
		*s = append(*s, word{index: i >> 6})
	}
	(*s)[len(*s)-1].bits |= 1 << (i & 63)
}

func (s nodeSet) list() (nodes []int32) {
	for _, w := range s {
		for rest := w.bits; rest != 0; rest &= rest - 1 {
			nodes = append(nodes, lowest(w.index, rest))
		}
	}
	return nodes
}

func lowest(index int32, set uint64) int32 { return index<<6 | int32(bits.TrailingZeros64(set)) }

func members(set []uint64) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for index, rest := range set {
			for ; rest != 0; rest &= rest - 1 {
				if !yield(lowest(int32(index), rest)) {
					return
				}
			}
		}
	}
}

func (f *forest) init(nodes int) {
	words := (nodes + 63) / 64
	f.places = make([]place, nodes)
	f.lost, f.reached, f.layer = make([]uint64, words), make([]uint64, words), make([]uint64, words)
}

// grow builds the forest layer by layer.
func (g *Graph) grow(values []cdcl.Truth) {
	f := &g.forest
	clear(f.lost)
	clear(f.layer)
	for i := range g.nodes {
		f.places[i].load = g.nodes[i].payoff
		isLost := uint64(uint8(values[g.nodes[i].lit]) >> 7) // False is the one negative state
		f.lost[i>>6] |= isLost << (i & 63)
		f.layer[i>>6] |= (1 - isLost) << (i & 63)
	}
	copy(f.reached, f.lost)
	f.order = f.order[:0]
	for start := 0; ; start = len(f.order) {
		for i := range members(f.layer) {
			if g.attach(i, values) {
				f.order = append(f.order, i)
			}
		}
		if start == len(f.order) {
			break
		}
		clear(f.layer)
		for _, i := range f.order[start:] {
			f.reached[i>>6] |= 1 << (i & 63)
			for _, w := range g.nodes[i].out {
				f.layer[w.index] |= w.bits
			}
		}
		for index, reached := range f.reached {
			f.layer[index] &^= reached
		}
	}
	g.meter.Work += meter.Work(5*len(g.nodes) + 8*len(f.order))
}

// attach hangs a node on an earlier layer if an open arc allows it. It takes
// the lightest tree, since the bound is the sum of the heaviest.
func (g *Graph) attach(i int32, values []cdcl.Truth) bool {
	f, n := &g.forest, &g.nodes[i]
	own, lightest := &f.places[i], math.MaxFloat64
entries:
	for k := n.first; k < n.end; k++ {
		e := &g.entries[k]
		near := uint64(0)
		for _, w := range e.tails {
			near |= w.bits & f.reached[w.index]
		}
		if near == 0 && !e.source {
			continue
		}
		for _, gate := range e.gates {
			if values[g.gates[gate].lit] == cdcl.True {
				continue entries
			}
		}
		if e.source {
			own.entry, own.parent, own.root = k, none, i
			return true
		}
		for _, w := range e.tails {
			if lost := w.bits & f.lost[w.index]; lost != 0 {
				own.entry, own.parent, own.root = k, lowest(w.index, lost), i
				return true
			}
			for rest := w.bits & f.reached[w.index]; rest != 0; rest &= rest - 1 {
				tail := lowest(w.index, rest)
				if root := f.places[tail].root; f.places[root].load < lightest {
					own.entry, own.parent, own.root, lightest = k, tail, root, f.places[root].load
				}
			}
		}
	}
	if lightest == math.MaxFloat64 {
		return false
	}
	f.places[own.root].load += n.payoff
	return true
}

// weigh gives each gate the payoff behind it.
func (g *Graph) weigh() {
	f := &g.forest
	for i := range g.gates {
		g.gates[i].weight = 0
	}
	f.safe = 0
	for i := range g.nodes {
		f.places[i].load = g.nodes[i].payoff
		f.safe += float64(^f.reached[i>>6]>>(i&63)&1) * g.nodes[i].payoff
	}
	for k := len(f.order) - 1; k >= 0; k-- {
		p := &f.places[f.order[k]]
		if p.parent != none {
			f.places[p.parent].load += p.load
		}
		for _, gate := range g.entries[p.entry].gates {
			g.gates[gate].weight += p.load
		}
	}
	g.meter.Work += meter.Work(len(f.places) + 3*len(f.order))
}
