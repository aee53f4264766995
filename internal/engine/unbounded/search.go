package unbounded

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lariat-solver/lariat/game"
	"github.com/lariat-solver/lariat/internal/engine/method"
	"github.com/lariat-solver/lariat/internal/engine/solve"
	"github.com/lariat-solver/lariat/internal/engine/symbolic/general"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/support/memory"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// search tries finer and finer attempts for both players, in turns.
type search struct {
	method.Problem
	name    solve.Name
	budgets Budgets
	ladder  []precision
	// next is each player's first rung that has not been begun.
	next [2]int
	// shapes tells the attempts that have been begun apart.
	shapes []string
	// begun lists the rungs of the attempts so far, and reached is a limit that one has met.
	begun   []int
	reached error
}

func newSearch(p method.Problem, name solve.Name, ladder []precision) *search {
	s := &search{Problem: p, name: name, ladder: ladder, budgets: method.BudgetsOf(p, Usual)}
	if !p.Allows(RefinementName) {
		s.ladder = ladder[:1]
	} else if p.Racing { // the usual solve has the coarser ones
		s.next = [2]int{2, 2}
	}
	return s
}

// upTo is [search.run] for the first rungs alone.
func (s *search) upTo(ctx context.Context, rungs int) (method.Result, error) {
	all := s.ladder
	defer func() { s.ladder = all }()
	s.ladder = all[:min(rungs, len(all))]
	return s.run(ctx)
}

// after goes on with the remaining rungs as an outsider, if what came before has proved nothing.
func (s *search) after(ctx context.Context, result method.Result, err error) (method.Result, error) {
	if !limit.Reached(err) || ctx.Err() != nil {
		return result, err
	}
	turns.Claim(ctx, turns.Outsider)
	return s.run(ctx)
}

func (s *search) run(ctx context.Context) (method.Result, error) {
	var contenders []turns.Contender[method.Result]
	first := s.Specification().Player
	starts := []turns.Work{0, s.budgets.Overtake, 4 * s.budgets.Overtake}
	if s.name == ClocksName { // a finer attempt is always dearer
		starts = starts[:1]
	}
	for _, after := range starts {
		for _, prover := range []game.Player{first, first.Opponent()} {
			share := turns.Usual
			if after > 0 {
				share /= 2
			}
			contenders = append(contenders, turns.Contender[method.Result]{Share: share, After: after, Run: func(ctx context.Context) (method.Result, error) {
				return s.climb(ctx, prover, share)
			}})
		}
	}
	result, err := turns.First(ctx, memory.Crowded(s.Memory), contenders...)
	if errors.Is(err, turns.ErrUnsuited) {
		err = limit.Errorf("%s", s.account())
	}
	return result, err
}

// account says what was tried in vain.
func (s *search) account() string {
	text := "neither player is proved to win over unbounded integers"
	if s.name == ClocksName {
		text = "neither player is proved to win with coarse clocks"
	}
	if s.begun != nil {
		text += fmt.Sprintf(", in %d abstractions, the finest with %v", len(s.begun), s.ladder[slices.Max(s.begun)])
	}
	if s.reached != nil {
		text += "; in one, " + s.reached.Error()
	}
	return text
}

// climb makes a player's attempts that have not been begun.
func (s *search) climb(ctx context.Context, prover game.Player, share turns.Share) (method.Result, error) {
	for s.next[prover] < len(s.ladder) {
		rung := s.next[prover]
		if s.next[prover]++; rung > 0 {
			s.Progress.Use(RefinementName)
		}
		s.begun = append(s.begun, rung)
		s.Progress.Tried(s.account())
		// The coarser an attempt, the likelier it is to end.
		if s.name == ClocksName {
			turns.Claim(ctx, max(share>>(2*rung), turns.Outsider))
		} else {
			turns.Claim(ctx, share/turns.Share(1+rung))
		}
		result, proved, err := s.try(ctx, prover, s.ladder[rung])
		switch {
		case proved || err != nil && (ctx.Err() != nil || !limit.Reached(err)):
			return result, err
		case err != nil:
			s.reached = err
		}
	}
	return method.Result{}, turns.ErrUnsuited
}

// try makes one attempt.
func (s *search) try(ctx context.Context, prover game.Player, p precision) (result method.Result, proved bool, err error) {
	defer limit.Recover(&err)
	a := newAttempt(ctx, s.Model, s.Spec, prover, p, s.BDD())
	if p.timing >= byDivisor && a.period == nil {
		return result, false, nil
	}
	// An attempt with as many gates over the same terms is almost surely one that has been made.
	shape := fmt.Sprint(prover, a.Circuit.Len(), a.describe())
	if slices.Contains(s.shapes, shape) {
		return result, false, nil
	}
	s.shapes = append(s.shapes, shape)
	s.Progress.Tracef(s.name, "tries to prove that %v wins, with %v: %s", prover, p, a.describe())
	inner := s.Inner(a.finite, 0)
	inner.Strategy, inner.ControllerOnly = s.Strategy, true
	if len(a.finite.Specs[0].Objective.Formula().Operands) > 0 && s.Allows(solve.Name(solve.Zielonka)) { // iteration is slow where progress nests
		inner.Without = append(slices.Clone(inner.Without), solve.Name(solve.Fixpoint))
	}
	if s.Allows(general.Name) { // the attempts are rivals enough
		inner.Only = general.Name
	}
	if result, err = s.Solve(ctx, inner); err != nil || !result.Realizable {
		return result, false, err
	}
	if result.Realizable = prover == s.Specification().Player; s.Algorithm == "" {
		result.DecidedBy = s.name
	}
	s.Progress.Tried("")
	s.Progress.Decide(result.Outcome)
	if s.Strategy {
		result.Strategy = a.strategy(result.Strategy, s.Model, s.Spec)
	}
	return result, true, nil
}

// describe lists the tracked terms and remainders.
func (a *attempt) describe() string {
	var parts []string
	for _, t := range a.tracked.terms {
		var runs []string
		for _, r := range t.runs {
			runs = append(runs, fmt.Sprint(r.low, "..", r.high))
		}
		parts = append(parts, t.form.Text(a.game.SymbolName)+" in "+strings.Join(runs, " "))
	}
	for _, r := range a.tracked.residues {
		parts = append(parts, fmt.Sprint(a.game.SymbolName(r.symbol), " mod ", r.modulus))
	}
	if a.period != nil {
		parts = append(parts, fmt.Sprint("periods of ", a.period, " rounds"))
	}
	if parts == nil {
		return "no term"
	}
	return strings.Join(parts, ", ")
}
