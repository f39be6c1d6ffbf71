(** (III.23a) in z and t, for even and for odd M. *)

From Ising Require Import main.Prelude main.Mirror main.Transfer main.Minor main.Krylov.
From Ising Require Import main.Moments.
Local Open Scope ring_scope.

Section Hankel.
Variables (R : realFieldType) (z t : R) (n : nat).
Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1) (n_gt0 : (0 < n)%N).
Local Notation M := n.+1.
Local Notation N := M.+1./2.
Local Notation C := (C z t M).
Local Notation T := (T z t M).
Local Notation u := (u R n).
Let scale := if odd M then 2 * z else - minus z.

Lemma powers_commute k L : GRing.comm (C ^+ k) (T ^+ L).
Proof. exact/commrX/commr_sym/commrX/commr_sym/C_commutes. Qed.

Lemma h_at_centre L k : h z t L M k.+1 = scale * (u^T *m (C ^+ k *m T ^+ L) *m u) 0 0.
Proof.
rewrite /h subn1 !powerE -(mulmxA (e_first M)) [k.+1.-1]/= [C ^+ k *m _]as_table.
apply: moment_at_centre; rewrite // -as_table.
  by rewrite trmx_mul !trmx_exp C_symmetric T_symmetric // mulmxE powers_commute.
exact: commrM (commrX _ (commr_refl C)) (powers_commute 1 L).
Qed.

Lemma det_H L :
  \det (H z t L M) = scale ^+ N * 2 ^+ M./2 * \det (F R M *m T ^+ L *m E R M).
Proof.
rewrite -mulrA -det_in_basis (minor_as_hankel n_gt0 (powers_commute 1 L)) -detZ scale_table.
by congr (\det _); apply/matrixP => i j; rewrite [LHS]mxE [RHS]mxE addn1 h_at_centre.
Qed.
End Hankel.

Theorem hankel_even : III_23a_in_z_t_statement.
Proof.
move=> R z t [//|L] [//|n] z01 t01 L_gt0 n_gt0 even; have [? ? ?] := weight_regular z01.
rewrite det_H // P_as_minor // (negPf even) (subn1 L.+1) [L.+1.-1]/=; cbv zeta.
move: (\det _) => d; rewrite [RHS]mulrA; congr (_ * d).
have -> : (n.+2./2 = n.+1./2)%N by arith.
have -> : (n./2 = n.+1./2 - 1)%N by arith.
have -> : 2 ^+ n.+1 = 2 ^+ n.+1./2 * 2 ^+ n.+1./2 :> R by rewrite -exprD; congr (_ ^+ _); arith.
move: n.+1./2 => N; rewrite (mulnC L.+1 (N - 1)%N) !exprM (exprMn L.+1); move: (t ^+ _ ^+ _) => y.
rewrite !(mulrAC _ y) -!(exprMn N) exprAC; congr (_ ^+ N * y).
have -> : 2 * 2 * z = (1 - z ^+ 2) * (- 2 / minus z).
  by rewrite mulNr -mulrN -invrN -four_z //; ring.
by rewrite (exprMn L.+1) (exprSr _ L); hide_powers; rewrite /minus; field.
Qed.

Theorem hankel_odd : III_23a_odd_in_z_t_statement.
Proof.
move=> R z t [//|L] [//|n] z01 t01 L_gt0 n_gt0 parity.
rewrite det_H // P_as_minor // parity (subn1 L.+1) [L.+1.-1]/=; cbv zeta.
move: (\det _) => d; rewrite [RHS]mulrA; congr (_ * d).
have -> : (n./2 = n.+1./2)%N by arith.
have : 2 ^+ n.+1 = 2 ^+ n.+2./2 * 2 ^+ n.+1./2 :> R by rewrite -exprD; congr (_ ^+ _); arith.
move: n.+2./2 => N; move: n.+1./2 => k; move: n.+1 => M twos.
rewrite (mulnC L.+1) !(mulnC L) !exprM !(exprMn L.+1) (exprMn N).
rewrite (exprSr (2 ^+ M)) (exprSr (z ^+ N)) [X in _ * X * _ * _ = _]twos.
by hide_powers; ring.
Qed.
