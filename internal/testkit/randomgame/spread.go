package randomgame

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/qipsolve/qipsolve/solver/model"
)

// Spread returns a game in which a loss spreads along arcs from the nodes that the
// adversary hits, unless a gate stops it. Gates are bought before and after her
// move, for nodes or for arcs. Half of the games have large numbers that nearly tie.
func Spread(seed uint64, nodes int) *model.Model {
	b := newBuilder(rand.New(rand.NewPCG(seed, 17)))
	b.Sense = model.Maximize
	early, hit, late, saved := b.binaries(0, nodes), b.binaries(1, nodes), b.binaries(2, nodes), b.binaries(2, nodes)
	bans, spare := b.chance(0.3), b.binaries(pick(b, 0, 2, 2), pick(b, 0, 0, 1, nodes/3))
	for v := range nodes {
		stops := []model.Var{early[v]}
		if bans {
			b.restrict(atMost(1, sum(hit[v], early[v])...))
			stops = nil
		}
		if b.chance(0.1) {
			stops = append(stops, late[v])
		}
		b.require(atLeast(-1, append(sum(stops...), term(-1, saved[v]), term(-1, hit[v]))...))
	}
	arc := func(from, to int) {
		stops := []model.Var{early[to], late[to]}
		switch {
		case len(spare) > 0 && b.chance(0.3):
			stops = append(stops[:b.between(0, 2)], pick(b, spare...))
		case b.chance(0.05):
			stops = stops[:b.between(0, 1)]
		}
		b.require(atLeast(0, append(sum(stops...), term(1, saved[from]), term(-1, saved[to]))...))
	}
	for range b.between(nodes, 2*nodes) {
		from := b.IntN(nodes)
		to := (from + b.between(1, nodes-1)) % nodes
		if arc(from, to); b.chance(0.7) {
			arc(to, from)
		}
	}
	if len(spare) > 0 && b.stages[spare[0]] == 2 && b.chance(0.6) {
		late = slices.Concat(late, spare)
	} else if len(spare) > 0 {
		b.require(atMost(1, sum(spare...)...))
	}
	most := min(1+nodes/4, 3)
	b.restrict(atMost(b.amount(1, most), sum(hit...)...))
	first, second := b.purse(early, most), b.purse(late, most)
	if b.require(first); b.chance(0.15) { // one budget for both moves
		second = atMost(first.Upper+second.Upper, slices.Concat(first.Terms, second.Terms)...)
	}
	b.require(second)
	unit, noise := pick(b, 1, 1, 1, 1e6, 1e12, 1e-6), pick(b, 0, 1, 5)
	b.count(weighted(saved, func() float64 { return unit*b.amount(1, 1+noise/2) + min(unit, 1)*b.amount(0, noise) })...)
	if b.chance(0.15) {
		b.count(weighted(some(b, slices.Concat(early, late), 3), func() float64 { return -unit })...)
	}
	if b.chance(0.1) {
		b.perturb()
	}
	b.disguise()
	return b.finish(fmt.Sprint("spread-", seed))
}

// purse returns a budget for up to about so many purchases.
func (b *builder) purse(variables []model.Var, most int) model.Row {
	if b.chance(0.6) {
		return atMost(b.amount(1, most), sum(variables...)...)
	}
	unit := pick(b, 1, 1, 1e9)
	return atMost(3*unit*b.amount(1, most)+b.amount(-1, 1), weighted(variables, func() float64 { return unit*b.amount(2, 4) + b.amount(-1, 1) })...)
}
