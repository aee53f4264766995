// Package unbounded decides games over unbounded integers by way of finite games. docs/integers-method.md has the proof.
//
// An attempt tries to prove that one player, the prover, wins. It makes a finite game that is no easier for the prover:
//
//	eliminate  each integer that the prover picks becomes a finite choice among linear expressions
//	discover   the linear forms that matter become terms, each with finitely many cells
//	abstract   the opponent picks the cells, within what arithmetic allows
//	periods    for coarse clocks, the opponent must let all clocks advance at about one pace
//	progress   the prover also wins if a term moves one way for ever without leaving its cell
//
// If the prover wins that game, its strategy is one for the real game. If not, nothing is learnt, and a finer attempt follows.
package unbounded
