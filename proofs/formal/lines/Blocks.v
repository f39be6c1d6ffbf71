(** Appendix B: block Vandermonde and Hankel matrices, for any numbers x_μ, g_μ and d_μ. *)

From Ising Require Import main.Prelude lines.Vandermonde.
Local Open Scope ring_scope.

Section Blocks.
Variables (F : numFieldType) (M B n : nat) (x g d : 'I_M -> F).
Local Notation N := n.+1.

(** B blocks of N columns side by side, and B × B blocks of size N. *)
Definition side_by_side (block : nat -> 'M[F]_(M, N)) : 'M_(M, B * N) :=
  \matrix_(μ, c) block (c %/ N)%N μ (inord (c %% N)).
Definition in_blocks (block : nat -> nat -> 'M[F]_N) : 'M_(B * N) :=
  \matrix_(r, c) block (r %/ N)%N (c %/ N)%N (inord (r %% N)) (inord (c %% N)).

Definition V : 'M[F]_(M, N) := \matrix_(μ, j) x μ ^+ j.
Local Notation G := (diagonal g).
Local Notation D := (diagonal d).
Definition block_V := side_by_side (fun b => \matrix_(μ, j) (g μ ^+ b * x μ ^+ j)).
Definition block_H :=
  in_blocks (fun a b => \matrix_(i, j) \sum_μ d μ * g μ ^+ (a + b) * x μ ^+ (i + j)).

Lemma power_diagonal b : power G b = diagonal (fun μ => g μ ^+ b).
Proof.
apply/matrixP; elim: b => [|b IH] i j; first by rewrite !mxE.
by rewrite [power _ _]iterS mul_diag_mx mxE IH !mxE exprS mulrnAr.
Qed.

(** (B.1): block_V == Table(G^b V_x, (a, 0, 0), (b, 0, B - 1)) *)
Theorem B_1 : block_V = side_by_side (fun b => power G b *m V).
Proof. by apply/matrixP => μ c; rewrite [RHS]mxE power_diagonal mul_diag_mx !mxE. Qed.

(** (B.4): block_H == Table(transpose(V_x) D G^(a + b) V_x, (a, 0, B - 1), (b, 0, B - 1)) *)
Theorem B_4 : block_H = in_blocks (fun a b => V^T *m D *m power G (a + b) *m V).
Proof.
apply/matrixP => r c; rewrite [RHS]mxE power_diagonal !mul_mx_diag !mxE.
by apply: eq_bigr => μ _; rewrite !mxE (exprD (x μ)); hide_powers; ring.
Qed.

(** (B.5): block_H == transpose(block_V) D block_V *)
Theorem B_5 : block_H = block_V^T *m D *m block_V.
Proof.
rewrite mul_mx_diag; apply/matrixP => r c; rewrite !mxE.
by apply: eq_bigr => μ _; rewrite !mxE !exprD; hide_powers; ring.
Qed.

(** (B.6): transpose(V_x) D_x V_x == 0 *)
Theorem B_6_text : injective x -> (N * 2 <= M)%N -> V^T *m D_x x *m V = 0.
Proof.
move=> distinct small; rewrite mul_mx_diag; apply/matrixP => -[i ?] [j ?]; rewrite !mxE.
transitivity (moment x (i + j)); last by rewrite first_moments //; decide_indices || arith.
by apply: eq_bigr => μ _; rewrite !mxE exprD div1r mulrAC.
Qed.
End Blocks.

(** (B.3): at(at(at(block_V, M, 4), B, 3), N, 3) == [1, x[1], x[1]^2, g[1], g[1] x[1], g[1] x[1]^2,
    g[1]^2, g[1]^2 x[1], g[1]^2 x[1]^2; 1, x[2], x[2]^2, g[2], g[2] x[2], g[2] x[2]^2, g[2]^2,
    g[2]^2 x[2], g[2]^2 x[2]^2; 1, x[3], x[3]^2, g[3], g[3] x[3], g[3] x[3]^2, g[3]^2, g[3]^2 x[3],
    g[3]^2 x[3]^2; 1, x[4], x[4]^2, g[4], g[4] x[4], g[4] x[4]^2, g[4]^2, g[4]^2 x[4], g[4]^2
    x[4]^2] *)
Theorem B_3 (F : numFieldType) (x g : 'I_4 -> F) :
  let row x g := [:: 1; x; x ^+ 2; g; g * x; g * x ^+ 2; g ^+ 2; g ^+ 2 * x; g ^+ 2 * x ^+ 2] in
  block_V 3 2 x g = \matrix_(μ < 4, c < 9) (row (x μ) (g μ))`_c.
Proof.
apply/matrixP => μ [c small]; rewrite !mxE inordK ?ltn_mod //=.
by do 9 (case: c small => [_|c small]; first by rewrite ?mul1r ?mulr1).
Qed.
