package cascade

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// A siege is a search over one budget of a cascade, on sets of bits and without
// the solver. Each vertex on the front, next to a lost one, is either bought or
// lost. A forest from the front bounds the rest: a tree in which nothing is bought
// is lost whole, so a budget for k vertices saves at most the k heaviest trees.

// vertexSet is a set of a fixed size, so that a position is copied by assignment.
type vertexSet interface {
	[2]uint64 | [4]uint64 | [16]uint64
}

const mostVertices = 16 * 64

// standing is what the trail has made of a vertex.
type standing uint8

const (
	forSale standing = iota
	exposed          // nothing stops an arc into it
	saved
	lost
	moot // an arc into a lost payoff
)

// vertex is a payoff, or the arcs into one that share a gate.
type vertex struct {
	payoff   float64
	tails    []int32
	source   bool
	standing standing
	cost     float64
}

// step is a vertex that was bought, or one whose purchase was refuted.
type step struct {
	vertex int32
	bought bool
}

// campaign is the terms of a siege and its outcome.
type campaign struct {
	meter    *meter.Meter
	vertices []vertex
	target   float64 // the payoff to save
	left     float64 // of the budget
	stop     meter.Work
	dear     meter.Work // a refutation that took less is left out of the path
	random   *rand.Rand

	most float64 // bounds the payoff in all that was refuted
	path []step  // to where the siege has ended, unless all was refuted
}

type besieger interface {
	// refutes reports whether the target is out of reach.
	refutes() bool
	// census estimates the work of ruling out every way to reach it. It gives up at a limit.
	census(limit float64) float64
}

type siege[S vertexSet] struct {
	*campaign
	in, out  []S
	payoffs  []float64
	exposed  S
	cheapest float64

	// The last forest.
	roots []int32
	root  []int32   // by vertex
	load  []float64 // by root
	top   []float64
}

// position has the vertices that are neither lost nor saved.
type position[S vertexSet] struct {
	open, front S
	safe, left  float64
}

func newBesieger(c *campaign) besieger {
	switch n := len(c.vertices); {
	case n <= 2*64:
		return newSiege[[2]uint64](c)
	case n <= 4*64:
		return newSiege[[4]uint64](c)
	}
	return newSiege[[16]uint64](c)
}

func newSiege[S vertexSet](c *campaign) *siege[S] {
	n := len(c.vertices)
	s := &siege[S]{campaign: c, in: make([]S, n), out: make([]S, n), root: make([]int32, n), load: make([]float64, n)}
	for head, v := range c.vertices {
		s.payoffs = append(s.payoffs, v.payoff)
		for _, tail := range v.tails {
			s.in[head][tail>>6] |= 1 << (tail & 63)
			s.out[tail][head>>6] |= 1 << (head & 63)
		}
	}
	return s
}

func (s *siege[S]) refutes() bool { return s.search(s.start()) }

func (s *siege[S]) census(limit float64) float64 { return s.estimate(s.start(), limit) }

func (s *siege[S]) start() position[S] {
	var none S
	p := position[S]{left: s.left}
	s.exposed, s.cheapest, s.most, s.path = none, s.left+1, 0, s.path[:0]
	for i := range s.vertices {
		switch v, bit := &s.vertices[i], uint64(1)<<(i&63); v.standing {
		case lost:
			for w := range len(none) {
				p.front[w] |= s.out[i][w]
			}
		case saved:
			p.safe += v.payoff
		case exposed, forSale:
			if p.open[i>>6] |= bit; v.source {
				p.front[i>>6] |= bit
			}
			if v.standing == exposed {
				s.exposed[i>>6] |= bit
			} else {
				s.cheapest = min(s.cheapest, v.cost)
			}
		case moot:
		}
	}
	s.meter.Work += meter.Work(2 * len(s.vertices))
	return p
}

// search reports whether a position misses the target once some vertices are lost.
func (s *siege[S]) search(p position[S]) bool {
	var doomed, none S
	for depth := len(s.path); ; {
		s.lose(&p, doomed)
		if s.grow(&p); p.safe >= s.target || s.meter.Work > s.stop {
			return false
		}
		heaviest, refuted := s.judge(&p, &doomed)
		if refuted {
			s.path = s.path[:depth]
			return true
		}
		if doomed != none {
			continue
		}
		if next, ok := s.buy(&p, heaviest, &doomed); ok {
			start := s.meter.Work
			if s.path = append(s.path, step{heaviest, true}); !s.search(next) {
				return false
			}
			if s.path = s.path[:len(s.path)-1]; s.meter.Work-start >= s.dear {
				s.path = append(s.path, step{heaviest, false})
			}
		}
	}
}

// estimate returns about the work of a search that goes on after each escape, or more than a limit.
// It follows the first purchase of a node, and draws one from each of ever longer runs of the rest.
func (s *siege[S]) estimate(p position[S], limit float64) (work float64) {
	var doomed, none S
	purchases := int(p.left / s.cheapest)
	for turn, stride, drawn := 0, 1, 0; work < limit && s.meter.Work < s.stop; {
		start := s.meter.Work
		s.lose(&p, doomed)
		if s.grow(&p); p.safe >= s.target { // what is left of the budget multiplies the ways to get here
			return work + math.Ldexp(escapePrice, 3*min(purchases, 8))
		}
		work += float64(s.meter.Work - start)
		heaviest, refuted := s.judge(&p, &doomed)
		if refuted {
			return work
		}
		if doomed != none {
			continue
		}
		if next, ok := s.buy(&p, heaviest, &doomed); ok {
			if turn == drawn {
				work += float64(stride) * s.estimate(next, (limit-work)/float64(stride))
			}
			if turn++; turn == stride {
				if purchases > 1 {
					stride *= 3
				}
				turn, drawn = 0, s.random.IntN(stride)
			}
		}
	}
	return math.Inf(1)
}

// judge bounds a position by its forest. It returns the root of the heaviest tree, and dooms those that are too light.
func (s *siege[S]) judge(p *position[S], doomed *S) (heaviest int32, refuted bool) {
	heaviest, sum, least := s.weigh(int(p.left / s.cheapest))
	if p.safe+sum < s.target {
		s.most = max(s.most, p.safe+sum)
		return heaviest, true
	}
	*doomed = s.light(p, p.safe+sum-least)
	return heaviest, false
}

// buy returns the position after a purchase, if the budget allows it, and dooms the vertex for the other branch.
func (s *siege[S]) buy(p *position[S], v int32, doomed *S) (next position[S], ok bool) {
	next, (*doomed)[v>>6] = *p, 1<<(v&63)
	next.open[v>>6] &^= 1 << (v & 63)
	next.safe, next.left = p.safe+s.payoffs[v], p.left-s.vertices[v].cost
	return next, next.left >= 0
}

// lose gives up some vertices, and those that nothing shields from them.
func (s *siege[S]) lose(p *position[S], doomed S) {
	for more := true; more; {
		for w := range len(doomed) {
			p.open[w] &^= doomed[w]
			for rest := doomed[w]; rest != 0; rest &= rest - 1 {
				out := &s.out[w<<6|bits.TrailingZeros64(rest)]
				for k := range len(doomed) {
					p.front[k] |= (*out)[k]
				}
			}
		}
		more = false
		for w := range len(doomed) {
			p.front[w] &= p.open[w]
			doomed[w] = p.front[w] & s.exposed[w]
			more = more || doomed[w] != 0
		}
	}
}

// grow hangs each open vertex on the lightest tree next to it, layer by layer. What no tree reaches is safe.
func (s *siege[S]) grow(p *position[S]) {
	var layer, none S
	reached, root, load, payoffs := p.front, s.root, s.load, s.payoffs
	s.roots = s.roots[:0]
	for w := range len(layer) {
		for rest := reached[w]; rest != 0; rest &= rest - 1 {
			v := w<<6 | bits.TrailingZeros64(rest)
			s.roots, root[v], load[v] = append(s.roots, int32(v)), int32(v), payoffs[v]
			for k := range len(layer) {
				layer[k] |= s.out[v][k]
			}
		}
	}
	hung := 0
	for {
		for w := range len(layer) {
			layer[w] &= p.open[w] &^ reached[w]
		}
		if layer == none {
			break
		}
		next := none
		for w := range len(layer) {
			for rest := layer[w]; rest != 0; rest &= rest - 1 {
				v := w<<6 | bits.TrailingZeros64(rest)
				in, out, best, lightest := &s.in[v], &s.out[v], int32(0), 1e308
				for k := range len(layer) {
					next[k] |= (*out)[k]
					for tails := (*in)[k] & reached[k]; tails != 0; tails &= tails - 1 {
						if r := root[k<<6|bits.TrailingZeros64(tails)]; load[r] < lightest {
							best, lightest = r, load[r]
						}
					}
				}
				root[v], load[best] = best, lightest+payoffs[v]
				reached[w] |= rest & -rest
				hung++
			}
		}
		layer = next
	}
	for w := range len(layer) {
		for rest := p.open[w] &^ reached[w]; rest != 0; rest &= rest - 1 {
			p.safe += payoffs[w<<6|bits.TrailingZeros64(rest)]
		}
	}
	p.open = reached
	s.meter.Work += meter.Work(20 + (3+len(layer))*(hung+len(s.roots)/2))
}

// weigh returns the root of the heaviest tree, the load of the k heaviest, and that of the k-th.
func (s *siege[S]) weigh(k int) (heaviest int32, sum, least float64) {
	if k = min(k, len(s.roots)); k == 0 {
		return 0, 0, 0
	}
	top := s.top[:0]
	for _, r := range s.roots {
		load := s.load[r]
		switch {
		case len(top) < k:
			top = append(top, load)
		case load <= top[k-1]:
			continue
		}
		i := len(top) - 1
		for ; i > 0 && top[i-1] < load; i-- {
			top[i] = top[i-1]
		}
		if top[i] = load; i == 0 {
			heaviest = r
		}
	}
	for _, load := range top {
		sum += load
	}
	s.top = top
	return heaviest, sum, top[k-1]
}

// light returns the trees in which a purchase misses the target, if the other purchases save at most rest.
func (s *siege[S]) light(p *position[S], rest float64) (doomed S) {
	most := -1.0
	for _, r := range s.roots {
		if reach := rest + s.load[r]; reach < s.target {
			most = max(most, reach)
		}
	}
	if most < 0 {
		return doomed
	}
	s.most = max(s.most, most)
	for w := range len(doomed) {
		for open := p.open[w]; open != 0; open &= open - 1 {
			if rest+s.load[s.root[w<<6|bits.TrailingZeros64(open)]] <= most {
				doomed[w] |= open & -open
			}
		}
	}
	return doomed
}
