package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/lariat-solver/lariat/internal/engine/method"
	"github.com/lariat-solver/lariat/internal/engine/solve"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/game/profile"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/support/memory"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// headStart holds the other methods back until one that enters as the favourite has done about a second's work.
const headStart = 1 << 23 * turns.Work(turns.Usual) / turns.Work(turns.Favourite)

// Solve decides one specification of a model that has passed [Validate].
//
// The methods that suit it take turns on one core, by their shares of the work, and the first answer counts. There are three
// contests, each of which is one contender of the next: the ordinary methods; those that enter as favourites; the backups.
// So a method that claims a greater share takes it only from its own kind.
func Solve(ctx context.Context, m *model.Model, spec int, request solve.Request, options Options) (Result, error) {
	return schedule(ctx, method.Problem{Model: m, Spec: spec, Request: request, Options: options, Solve: schedule})
}

func schedule(ctx context.Context, p method.Problem) (result Result, err error) {
	defer limit.Recover(&err)
	objective := p.Specification().Objective
	_, parity := objective.AsParity()
	if p.Algorithm == solve.Tangle && p.Only != solve.ExplicitMethod {
		return result, solve.Refuse("--algorithm tangle needs --engine explicit")
	}
	if err := p.Check(objective.NumColours(), parity); err != nil {
		return result, err
	}
	meter := limit.MeterOf(ctx)
	meter.Enter(limit.Encoding)
	if p.Progress == nil {
		p.Progress = solve.NewProgress(meter, nil)
	}
	var contenders []turns.Contender[Result]
	if !p.Racing && p.Model.Integers == nil && !slices.ContainsFunc(Methods(), func(m Method) bool { return m.Backup && m.Name == p.Only }) {
		ordinary := p
		ordinary.Progress = p.Progress.Branch("", meter)
		contenders = append(contenders, turns.Contender[Result]{Share: turns.Usual, Run: func(ctx context.Context) (Result, error) {
			return rewriteAndSolve(ctx, ordinary, Passes())
		}})
	}
	result, err = contest(ctx, p, append(contenders, enter(ctx, p, true)...))
	if errors.Is(err, turns.ErrUnsuited) {
		err = noMethod{solve.Refuse("none of the methods that are left suits this game and request; leave out fewer with --without")}
	}
	return result, err
}

// noMethod is a refusal, which a method that called the scheduler may pass on as its own withdrawal.
type noMethod struct{ error }

func (e noMethod) Unwrap() []error { return []error{e.error, turns.ErrUnsuited} }

// rewriteAndSolve applies the passes, and lets the methods but for the backups take turns on the result.
func rewriteAndSolve(ctx context.Context, p method.Problem, passes []Pass) (Result, error) {
	for i, pass := range passes {
		if !p.Allows(pass.Name) {
			continue
		}
		if rewrite := pass.Apply(ctx, p); rewrite != nil {
			p.Progress.Use(pass.Name)
			p.Progress.Tracef(pass.Name, "rewrites the game")
			return rewrite.Solve(ctx, p, func(ctx context.Context, p method.Problem) (Result, error) {
				return rewriteAndSolve(ctx, p, passes[i+1:])
			})
		}
	}
	var ordinary, favourites []turns.Contender[Result]
	for _, c := range enter(ctx, p, false) {
		if c.Share >= turns.Favourite {
			favourites = append(favourites, c)
		} else {
			ordinary = append(ordinary, c)
		}
	}
	if favourites == nil {
		return contest(ctx, p, ordinary)
	}
	others := turns.Contender[Result]{Share: turns.Usual, After: headStart, Run: func(ctx context.Context) (Result, error) {
		return contest(ctx, p, ordinary)
	}}
	return contest(ctx, p, slices.Insert(favourites, 0, others))
}

func contest(ctx context.Context, p method.Problem, contenders []turns.Contender[Result]) (Result, error) {
	if len(contenders) == 0 {
		return Result{}, turns.ErrUnsuited
	}
	return turns.First(ctx, memory.Crowded(p.Memory), contenders...)
}

// enter returns a contender for each backup that suits, or for each other method that does.
func enter(ctx context.Context, p method.Problem, backups bool) (contenders []turns.Contender[Result]) {
	for _, m := range Methods() {
		if m.Suits == nil || m.Backup != backups || !m.Integers && p.Model.Integers != nil || !p.Allows(m.Name) || p.Only != "" && p.Only != m.Name {
			continue
		}
		entry := m.Suits(ctx, p)
		if entry == nil {
			continue
		}
		meter := limit.MeterOf(ctx).Part()
		if m.Backup && p.Only == "" {
			meter = new(limit.Meter) // which keeps it off the live line
			meter.Enter(limit.Encoding)
		}
		own := p
		own.Progress = p.Progress.Branch(m.Name, meter)
		costs := own.Progress.Profile(p.Model)
		contenders = append(contenders, turns.Contender[Result]{
			Share: entry.Share, After: entry.After,
			Run: func(ctx context.Context) (Result, error) {
				return run(profile.With(limit.WithMeter(ctx, meter), costs), m.Name, entry, own)
			},
			Spent: func(work turns.Work) {
				own.Progress.Spend(int64(work))
				costs.Spend(work)
			},
		})
	}
	return contenders
}

// run runs a method, and traces how it ends.
func run(ctx context.Context, name solve.Name, entry *method.Entry, p method.Problem) (result Result, err error) {
	p.Progress.Tracef(name, "starts")
	func() {
		defer limit.Recover(&err)
		result, err = entry.Run(ctx, p)
	}()
	switch spent := turns.Spent(ctx); {
	case err == nil:
		p.Progress.Tracef(name, "answers after %v", spent)
	case errors.Is(err, turns.ErrUnsuited):
		p.Progress.Withdraw()
		p.Progress.Tracef(name, "withdraws after %v: %v", spent, err)
	case errors.Is(err, context.Canceled):
		p.Progress.Tracef(name, "is stopped after %v, while %s", spent, limit.MeterOf(ctx).Phase())
	default:
		p.Progress.Tracef(name, "ends after %v, while %s: %v", spent, limit.MeterOf(ctx).Phase(), err)
	}
	result.Outcome = p.Progress.Sign(result.Outcome)
	return result, err
}
