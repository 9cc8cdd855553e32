package main

// The result as text for a person. Scripts should read --json.

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"text/tabwriter"

	"github.com/qipsolve/qipsolve/solver"
	"github.com/qipsolve/qipsolve/solver/model"
)

// fullBlockSize is the largest block whose zeros are listed.
const fullBlockSize = 12

var statusMeanings = map[solver.Status]string{
	solver.Infeasible:          "the adversary can defeat every decision",
	solver.AdversaryInfeasible: "you can leave the adversary without a legal move",
	solver.Unbounded:           "your decisions can improve the objective without limit",
	solver.Stopped:             "the run ended before the value was proven",
}

func writeResult(w io.Writer, m *model.Model, r *solver.Result, fixed []solver.Assignment) {
	writeVerdict(w, m, r)
	writePlay(w, m, r, fixed)
	writeConflict(w, m, r)
	writeReply(w, r)
	fmt.Fprintf(w, "\n%.3f s, %s, %s on %s\n", r.Elapsed.Seconds(),
		counted(r.Stats.Nodes, "node"), counted(r.Stats.LPSolves, "LP solve"), r.Backend)
}

func writeVerdict(w io.Writer, m *model.Model, r *solver.Result) {
	status := string(r.Status)
	if r.Status == solver.Infeasible && !hasAdversary(m) {
		status += " (the rows have no solution)"
	} else if meaning, ok := statusMeanings[r.Status]; ok {
		status += " (" + meaning + ")"
	}
	fmt.Fprintf(w, "Status:     %s\n", status)
	if r.Status != solver.Optimal && r.Status != solver.Stopped {
		return
	}
	line := func(label string, value float64, text string) {
		if math.IsInf(value, 0) {
			text = "none proven"
		}
		fmt.Fprintf(w, "%-11s %s\n", label, text)
	}
	line("Objective:", r.Objective, formatNumber(r.Objective))
	line("Bound:", r.Bound, formatNumber(r.Bound))
	line("Gap:", r.Gap(), formatPercent(r.Gap()))
}

func hasAdversary(m *model.Model) bool {
	return slices.ContainsFunc(m.Variables, func(v model.Variable) bool { return v.Owner == model.Universal })
}

// writePlay prints the principal variation, a paragraph a block.
func writePlay(w io.Writer, m *model.Model, r *solver.Result, fixed []solver.Assignment) {
	isFixed := map[string]bool{}
	for _, move := range fixed {
		isFixed[move.Name] = true
	}
	blocks, played := m.Blocks(), map[int][]solver.Move{}
	for _, move := range r.Play {
		played[move.Block] = append(played[move.Block], move)
	}
	afterFixed := false
	for i, block := range blocks {
		moves := played[i+1]
		if len(moves) == 0 {
			if r.Status == solver.AdversaryInfeasible && block.Owner == model.Universal {
				fmt.Fprintf(w, "\nThe adversary has no legal move in block %d.\n", i+1)
			} else if r.Status == solver.Infeasible && i > 0 && block.Owner == model.Existential {
				fmt.Fprintf(w, "\nYou have no legal move in block %d.\n", i+1)
			}
			return
		}
		allFixed := !slices.ContainsFunc(moves, func(move solver.Move) bool { return !isFixed[move.Name] })
		fmt.Fprintf(w, "\n%s (block %d):\n", blockTitle(r.Status, block.Owner, i, allFixed, afterFixed), i+1)
		writeMoves(w, moves)
		afterFixed = allFixed
	}
}

func writeReply(w io.Writer, r *solver.Result) {
	if r.Reply == nil {
		return
	}
	subject := "reply"
	if len(r.Play) == 0 {
		subject = "case"
	}
	fmt.Fprintf(w, "\nWorst %s found, not proven to be the worst (block %d):\n", subject, r.Reply.Moves[0].Block)
	writeMoves(w, r.Reply.Moves)
	if !math.IsInf(r.Reply.Bound, 0) {
		fmt.Fprintf(w, "After it you can guarantee no better than %s.\n", formatNumber(r.Reply.Bound))
	}
}

func blockTitle(status solver.Status, owner model.Player, index int, fixed, afterFixed bool) string {
	switch {
	case fixed && owner == model.Universal:
		return "Observed"
	case fixed:
		return "Already decided"
	case owner == model.Universal:
		return "Worst case"
	case status == solver.Infeasible:
		return "A move that loses, as all do"
	case index == 0:
		return "First-stage decision"
	case afterFixed:
		return "Next decision"
	}
	return "Reply"
}

func writeMoves(w io.Writer, moves []solver.Move) {
	table := tabwriter.NewWriter(w, 0, 0, 1, ' ', 0)
	zeros := 0
	for _, move := range moves {
		if move.Value == 0 && len(moves) > fullBlockSize {
			zeros++
			continue
		}
		fmt.Fprintf(table, "  %s\t= %s\n", move.Name, formatNumber(move.Value))
	}
	table.Flush()
	if zeros == len(moves) {
		fmt.Fprintf(w, "  (all %d variables at 0)\n", zeros)
	} else if zeros > 0 {
		fmt.Fprintf(w, "  (%s at 0)\n", counted(zeros, "other variable"))
	}
}

func writeStats(w io.Writer, stats solver.Stats) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "\nWork:\n  nodes\t%d\n  propagations\t%d\n  learnt constraints\t%d\n", stats.Nodes, stats.Propagations, stats.Learnt)
	fmt.Fprintf(table, "  LP solves\t%d\n  LP seconds\t%.3f\n  LP fallbacks\t%d\n", stats.LPSolves, stats.LPTime.Seconds(), stats.LPFallbacks)
	defer table.Flush()
	if stats.Techniques == nil { // the search never began
		return
	}
	fmt.Fprint(table, "\nTechniques, and how often each had an effect:\n")
	for _, technique := range solver.Techniques() {
		effects := "off"
		if count, on := stats.Techniques[technique.Name]; on {
			effects = strconv.FormatInt(count, 10)
		}
		fmt.Fprintf(table, "  %s\t%s\n", technique.Name, effects)
	}
}

// formatNumber prints whole numbers in full, and others to the twelve digits
// that hide the rounding errors of an LP.
func formatNumber(value float64) string {
	switch {
	case value == 0:
		return "0" // never -0
	case value == math.Trunc(value) && math.Abs(value) <= 1<<53:
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', 12, 64)
}

func formatPercent(fraction float64) string {
	switch {
	case fraction > 100: // an objective at or near zero
		return ">10000%"
	case fraction >= 1:
		return fmt.Sprintf("%.0f%%", 100*fraction)
	}
	return fmt.Sprintf("%.3g%%", 100*fraction)
}

// counted puts a number before a noun with a regular plural.
func counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
