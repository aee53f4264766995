// Package smvtest lets the tests of any package state games and strategies in SMV.
package smvtest

import (
	"strings"
	"testing"

	"github.com/lariat-solver/lariat/encode"
	"github.com/lariat-solver/lariat/internal/game/model"
	"github.com/lariat-solver/lariat/internal/input/codec"
)

// Model reads a game that must be sound.
func Model(t testing.TB, game string) *model.Model {
	t.Helper()
	m, err := Input(t, game).Model(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Strategy reads a game, and a strategy module for it.
func Strategy(t testing.TB, game, strategy string) (*model.Model, *model.Strategy) {
	t.Helper()
	claim, err := Input(t, game).ReadStrategy(t.Context(), "strategy", strings.NewReader(strategy))
	if err != nil {
		t.Fatal(err)
	}
	return claim.Model, claim.Strategy
}

// Input reads a game, for a test that writes or converts it.
func Input(t testing.TB, game string) *codec.Input {
	t.Helper()
	in, err := encode.Read(t.Context(), "game", strings.NewReader(game), encode.Options{Format: encode.SMV})
	if err != nil {
		t.Fatal(err)
	}
	return (*codec.Input)(in)
}
