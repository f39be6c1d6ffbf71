(** Half the size. The two minors in (I.13) are complementary, so the spin sum is a multiple of
    the first, and the sign is right because T is positive. *)

From Ising Require Import main.Prelude main.Determinants main.Mirror main.Transfer.
From Ising Require Import main.Rows main.Kaufman.
Local Open Scope ring_scope.

Section Minor.
Variables (R : realFieldType) (z t : R) (n : nat).
Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1) (n_gt0 : (0 < n)%N).
Local Notation M := n.+1.
Local Notation N := M.+1./2.
Local Notation T := (T z t M).
Local Notation E := (E R M).
Local Notation F := (F R M).

Lemma mirror_congruent m (x y : R) A : x != 0 -> y != 0 ->
  positive A -> positive (mirror m x y *m A *m mirror m x y).
Proof.
move=> x0 y0; rewrite -{1}mirror_symmetric.
apply: (@positive_congruent _ _ _ _ (mirror m x^-1 y^-1)).
by rewrite mirrorM !mulVf ?mirror1.
Qed.

Lemma B_positive : positive (B n t).
Proof.
have /andP[t_gt0 _] := t01; have t0 := lt0r_neq0 t_gt0.
apply: (@positive_block _ 1 n); first exact: positive1.
have -> : mirror n t t^-1 = t^-1 *: (mirror n t 1 *m 1%:M *m mirror n t 1).
  by rewrite mulmx1 mirrorM mirrorZ mulKf // !mulr1.
apply: positiveZ; first by rewrite invr_gt0.
by apply: mirror_congruent; rewrite ?oner_neq0 //; apply: positive1.
Qed.

Lemma T_positive : positive T.
Proof.
have /andP[z_gt0 _] := z01; rewrite T_factors //; apply: positiveZ; first by rewrite invr_gt0.
by apply: mirror_congruent B_positive; rewrite ?oner_neq0 ?lt0r_neq0.
Qed.

Lemma minor_gt0 L : 0 < \det (F *m T ^+ L *m E).
Proof.
have := positive_exp L (T_symmetric z01 t01 n_gt0) (T_inverse_left z01 t01 n_gt0) T_positive.
move/(positive_congruent (FE R M))/positive_det.
by rewrite det_in_basis pmulr_rgt0 // exprn_gt0 ?ltr0n.
Qed.

Lemma P_gt0 L : (0 < L)%N -> 0 < P z t L M.
Proof.
move=> L_gt0; have [α [β [[/sum_gt0 + _ _] _ _]]] := rows_gaussian z01 t01 n_gt0 L.
by rewrite sum_rows // pmulr_rgt0 // exprn_gt0 ?ltr0n.
Qed.

Lemma row_factor : (4 * z) ^+ M * t ^+ n = (2 ^+ M * z ^+ N * t ^+ n./2) ^+ 2 * \det T.
Proof.
have [z0 _ _] := weight_regular z01.
have zE : z ^+ N * z ^+ N = z ^+ M * z ^+ odd M by rewrite -!exprD; congr (_ ^+ _); arith.
have tE : t ^+ n = t ^+ n./2 * t ^+ n./2 * t ^+ (~~ odd M).
  by rewrite -!exprD; congr (_ ^+ _); arith.
rewrite det_T // tE (_ : 4 = 2 * 2 :> R) ?(exprMn M _ z) ?(exprMn M 2 2); last ring.
move: (odd M) (z ^+ M) (z ^+ N) (2 ^+ M) (t ^+ n./2) zE => parity a b c d zE.
have -> : (c * b * d) ^+ 2 = c * c * (b * b) * (d * d) by ring.
rewrite {}zE.
by case: (parity) => /=; field.
Qed.

Theorem P_as_minor L : (0 < L)%N ->
  P z t L M = (2 ^+ M * z ^+ N * t ^+ n./2) ^+ L * \det (F *m T ^+ L *m E).
Proof.
move=> L_gt0; have /andP[z_gt0 _] := z01; have /andP[t_gt0 _] := t01.
apply/eqP; rewrite -(@eqr_expn2 _ 2) ?ltW ?P_gt0 //; last first.
  by rewrite mulr_gt0 ?minor_gt0 // exprn_gt0 // !mulr_gt0 ?exprn_gt0 ?ltr0n.
rewrite kaufman // row_factor; move: (2 ^+ M * _ * _) => g; apply/eqP.
rewrite (exprMn L) (exprMn 2 (g ^+ L)) (exprAC g 2 L) -mulrA -det_exp; congr (_ * _).
rewrite mulrC complementary_minors ?det_on_symmetric ?S_plus_minus //.
  by rewrite S_plusE mirrorM mulr1 mulr0.
have inverse := T_inverse_right z01 t01 n_gt0.
rewrite T_inverse // mulmxE -exprMn_comm; first by rewrite -mulmxE inverse expr1n.
by rewrite /GRing.comm -mulmxE inverse T_inverse_left.
Qed.
End Minor.
