package unbounded

import (
	"context"
	"math/big"

	"github.com/lariat-solver/lariat/internal/engine/method"
	"github.com/lariat-solver/lariat/internal/engine/solve"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/support/memory"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// The names in the engine's tables.
const (
	Name           solve.Name = "integers"
	WideName       solve.Name = "wide-numbers"
	ClocksName     solve.Name = "coarse-clocks"
	RefinementName solve.Name = "finer-terms"
)

// Suits enters for a game with unbounded integers.
func Suits(_ context.Context, p method.Problem) *method.Entry {
	if p.Model.Integers == nil || p.Region {
		return nil
	}
	return &method.Entry{Share: turns.Usual, Run: func(ctx context.Context, p method.Problem) (method.Result, error) {
		return newSearch(p, Name, ladderFor(p.Model)).run(ctx)
	}}
}

// hasRanges reports whether a finite game counts in a range of at least so many bits, and may be read anew with integers.
func hasRanges(p method.Problem, bits int) bool {
	anew := p.Model.AsIntegers
	return anew != nil && anew.Of == p.Model && anew.Widest >= bits && p.OnlyStartMatters() && p.DAG == "" && p.Reduction == ""
}

// SuitsWide enters for a finite game whose wide numbers can be read as integers.
func SuitsWide(_ context.Context, p method.Problem) *method.Entry {
	b := method.BudgetsOf(p, Usual)
	if !hasRanges(p, b.WideBits) {
		return nil
	}
	return &method.Entry{Share: b.WideShare, After: b.WideAfter, Run: func(ctx context.Context, p method.Problem) (method.Result, error) {
		return solveAsIntegers(ctx, p, b.WideBits, func(ctx context.Context, p method.Problem) (method.Result, error) {
			s := newSearch(p, WideName, ladderFor(p.Model))
			result, err := s.upTo(ctx, 1) // finer attempts are as wide as the game, and seldom do better
			return s.after(ctx, result, err)
		})
	}}
}

// SuitsClocks enters for a game that may have several clocks, as ranges or as integers.
func SuitsClocks(_ context.Context, p method.Problem) *method.Entry {
	b := method.BudgetsOf(p, Usual)
	entry := &method.Entry{Share: b.ClockShare, After: b.ClocksAfter}
	switch {
	case p.Model.Integers != nil && p.OnlyStartMatters() && !p.Racing:
		if entry.Run = solveIntegerClocks; p.Strategy {
			entry.After = b.StrategyClocksAfter
		}
	case hasRanges(p, b.ClockBits):
		entry.Run = solveRangeClocks
	default:
		return nil
	}
	return entry
}

// claimForClocks claims a share that grows with the number of clocks, unless they are few.
func (b Budgets) claimForClocks(ctx context.Context, clocks int) error {
	beyond := clocks - b.FewClocks
	if beyond <= 0 {
		return method.Withdraw("the game has few timers, which strides cross")
	}
	turns.Claim(ctx, min(b.ClockShare*turns.Share(beyond*beyond), b.MostClockShare))
	return nil
}

// solveRangeClocks tries the order of events, and beside that, periods.
func solveRangeClocks(ctx context.Context, p method.Problem) (method.Result, error) {
	const shorterBits = 4 // a timer that is so much shorter than the longest must keep time with it too
	b := method.BudgetsOf(p, Usual)
	bits := min(max(p.Model.AsIntegers.Widest-shorterBits, b.ClockBits-shorterBits+1), b.ClockBits)
	if err := b.claimForClocks(ctx, len(p.Model.Timers(bits))); err != nil {
		return method.Result{}, err
	}
	return solveAsIntegers(ctx, p, bits, func(ctx context.Context, p method.Problem) (method.Result, error) {
		periods := newSearch(p, ClocksName, periodLadder)
		result, err := turns.First(ctx, memory.Crowded(p.Memory),
			turns.Contender[method.Result]{Share: turns.Usual, After: b.PeriodsAfter, Run: func(ctx context.Context) (method.Result, error) {
				return periods.upTo(ctx, b.LikelyPeriods)
			}},
			turns.Contender[method.Result]{Share: turns.Usual, Run: newSearch(p, ClocksName, orderLadder).run})
		return periods.after(ctx, result, err)
	})
}

// solveIntegerClocks tries periods. The order of events is the first attempt of the method for integers.
func solveIntegerClocks(ctx context.Context, p method.Problem) (method.Result, error) {
	b, long := method.BudgetsOf(p, Usual), 0
	for _, k := range newAttempt(ctx, p.Model, p.Spec, p.Specification().Player, withTiming(byOrder), p.BDD()).clocks {
		if k.rounds().Cmp(big.NewInt(1<<(b.ClockBits-1))) >= 0 {
			long++
		}
	}
	if err := b.claimForClocks(ctx, long); err != nil {
		return method.Result{}, err
	}
	periods := newSearch(p, ClocksName, periodLadder)
	result, err := periods.upTo(ctx, b.LikelyPeriods)
	if result, err = periods.after(ctx, result, err); limit.Reached(err) && ctx.Err() == nil {
		err = method.Withdraw(err.Error())
	}
	return result, err
}
