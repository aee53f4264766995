package unbounded

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lariat-solver/lariat/internal/game/model"
)

// precision says how fine an attempt is. Every value is sound.
type precision struct {
	// margin is how far beyond each constant a term stays exact.
	margin int64
	// gap, unless 0, is the length from which a stretch between two constants is one cell.
	gap int64
	// common, unless 0, makes each term exact up to that many times the constants of all variables that it meets.
	common int64
	// terms is the number of terms from which only those that the rules read are added.
	terms int
	// relative lets the prover aim an integer at the forms that later rounds read.
	relative bool
	// slack is how far a term may move back without spoiling its progress.
	slack int
	// watched, unless 0, is how many terms the prover can watch for progress at one time.
	watched int
	// remainders tracks each variable modulo its steps, and parities also modulo 2.
	remainders, parities bool
	// relations adds the sums that no step changes, or else differences of two variables. With allPairs it adds both, and sums of two.
	relations, allPairs bool
	// timing, unless 0, ties the clocks together by periods.
	timing timing
}

// timing says how long a period is. Each value after byDivisor halves it once more.
type timing int

const (
	byOrder   timing = iota + 1 // a period has no length
	byDivisor                   // about the common divisor of the clocks' constants
)

// orderLadder and periodLadder are the ladders for coarse clocks.
var (
	orderLadder  = []precision{withTiming(byOrder)}
	periodLadder = []precision{withTiming(byDivisor), withTiming(byDivisor + 1), withTiming(byDivisor + 2), withTiming(byDivisor + 3)}
)

// withTiming returns a precision with no cells but those that the rules and the periods need.
func withTiming(t timing) precision { return precision{gap: 1, terms: 16, watched: 1, timing: t} }

// ladder lists the precisions in the order in which they are tried.
var ladder = []precision{
	{margin: 1, gap: 16, terms: 16, watched: 1},
	{margin: 1, terms: 16, watched: 2, relative: true, remainders: true},
	{margin: 4, common: 1, terms: 16, watched: 2, relative: true, remainders: true},
	{margin: 1, gap: 64, terms: 20, watched: 2, relative: true, remainders: true, relations: true},
	{margin: 2, gap: 64, terms: 16, watched: 1, relative: true, remainders: true, slack: 7},
	{margin: 4, gap: 64, terms: 20, relative: true, remainders: true, relations: true, allPairs: true},
	{margin: 8, common: 2, terms: 20, relative: true, remainders: true, parities: true, relations: true, allPairs: true, slack: 7},
	{margin: 32, common: 16, terms: 28, relative: true, remainders: true, parities: true, relations: true, allPairs: true, slack: 31},
}

// ladderFor returns the ladder in the order that suits a game. Where its constants are large, the two rungs
// that are exact between them are dear, so each follows one that is not.
func ladderFor(m *model.Model) []precision {
	const largeBits = 10
	if !slices.ContainsFunc(constantsOf(m), func(runs []run) bool { return runs[len(runs)-1].high.BitLen() > largeBits }) {
		return ladder
	}
	return slices.Concat([]precision{ladder[0], ladder[4], ladder[1], ladder[3], ladder[2]}, ladder[5:])
}

// String says what a precision tracks, for a user.
func (p precision) String() string {
	switch {
	case p.timing == byOrder:
		return "only the order of events"
	case p.timing == byDivisor:
		return "periods of the constants' divisor"
	case p.timing > byDivisor:
		return fmt.Sprintf("periods of 1/%d of the constants' divisor", 1<<(p.timing-byDivisor))
	}
	parts := []string{fmt.Sprintf("terms exact to %d beyond their constants", p.margin)}
	add := func(applies bool, part string) {
		if applies {
			parts = append(parts, part)
		}
	}
	add(p.common > 0, fmt.Sprintf("ends at %d times the largest constant", p.common))
	add(p.remainders, "remainders")
	add(p.relations, "sums and differences of variables")
	add(p.slack > 0, fmt.Sprintf("setbacks of up to %d", p.slack))
	return strings.Join(parts, ", ")
}
