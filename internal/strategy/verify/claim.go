package verify

import (
	"context"
	"errors"

	"github.com/lariat-solver/lariat/bdd"
	"github.com/lariat-solver/lariat/internal/input/codec"
	"github.com/lariat-solver/lariat/internal/limit"
	"github.com/lariat-solver/lariat/internal/strategy/verify/plays"
	"github.com/lariat-solver/lariat/internal/strategy/verify/solution"
	"github.com/lariat-solver/lariat/internal/support/turns"
)

// Claim returns nil if a strategy of any form wins, and an error that [Rejects] knows if not.
func Claim(ctx context.Context, claim *codec.Claim, config bdd.Config) error {
	return checkClaim(ctx, claim, config, withPlay)
}

func checkClaim(ctx context.Context, claim *codec.Claim, config bdd.Config, detail detail) error {
	if claim.Solution != nil {
		return solution.Check(ctx, claim.Graph.Game, claim.Solution, claim.Graph.Describe)
	}
	if confirmed, err := asMachine(ctx, claim); confirmed || err != nil {
		return err
	}
	return check(ctx, claim.Model, claim.Strategy, config, detail, usualSplitting())
}

// ClaimWithin is [Claim] with a bound on the work. It returns [ErrUndecided] if that runs out. A rejection may lack its play.
func ClaimWithin(ctx context.Context, claim *codec.Claim, config bdd.Config, most turns.Work) error {
	judge := func(ctx context.Context) {
		if err := checkClaim(ctx, claim, config, reasonOnly); err != nil {
			limit.Abort(err)
		}
	}
	giveUp := func(context.Context) { limit.Abort(ErrUndecided) }
	return first(ctx, method{share: turns.Usual, run: judge}, method{share: turns.Usual, after: most, run: giveUp})
}

// asMachine reports whether listing the plays of a Mealy machine proves the claim. If not, the claim may still hold.
func asMachine(ctx context.Context, claim *codec.Claim) (bool, error) {
	switch {
	case claim.Machine != nil:
		return plays.ConfirmMachine(ctx, claim.Automaton, claim.Machine)
	case claim.Automaton != nil:
		return plays.ConfirmCircuit(ctx, claim.Automaton, claim.Strategy)
	}
	return false, nil
}

// Rejects reports whether an error says that a strategy does not win.
func Rejects(err error) bool {
	return errors.As(err, new(*Rejection)) || errors.As(err, new(*solution.Rejection))
}
