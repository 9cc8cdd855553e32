package randomgame

import (
	"github.com/qipsolve/qipsolve/internal/testkit/oracle"
	"github.com/qipsolve/qipsolve/solver/model"
)

var weightedFamily = continuousFamily{
	"weighted",
	[]string{"EIC AccC EcC", "AcccC EccC", "EiC AccI EcC", "AccCI EcC", "EI Ai Ec Acc Ec"},
	(*builder).weightedGame,
}

// Weighted returns a tiny game and its value. The adversary's last move has a budget with
// unequal weights, and a linear program follows it. Odd seeds have large, tiny or nearly tied numbers.
func Weighted(seed uint64) (*model.Model, oracle.Value) {
	return weightedFamily.draw(seed, seed%2 == 1)
}

func (b *builder) weightedGame() {
	blocks := b.Blocks()
	hers := blocks[len(blocks)-2]
	var rises []model.Var
	for v := hers.First; v < hers.End; v++ {
		if isContinuous(b.Variables[v]) {
			rises = append(rises, v)
		}
	}
	for range pick(b, 1, 1, 2) {
		budget := atMost(0, weighted(rises, func() float64 { return b.amount(1, 99) / pick(b, 1, 10.0) })...)
		if b.makeBudget(&budget); len(b.UniversalRows) == 0 && b.chance(0.2) {
			budget.Lower = tidy(budget.Upper - pick(b, 0, 0, 1, 5.0))
		}
		b.restrict(budget)
	}
	b.mixedGame()
}
