(** The matrices (I.7) and (I.8). T is a product of the bonds between rows and within a row:
    T = A^(1/2) B A^(1/2), where A^(1/2) is [mirror 1 z] over √z. *)

From Ising Require Import main.Prelude main.Determinants main.Mirror.
Local Open Scope ring_scope.

Lemma weight_regular (R : numFieldType) (a : R) :
  0 < a < 1 -> [/\ a != 0, 1 + a != 0 & 1 - a != 0].
Proof. by case/andP=> a0 a1; rewrite !lt0r_neq0 ?subr_gt0 ?addr_gt0 ?ltr01. Qed.

Lemma minus_neq0 (R : numFieldType) (a : R) : 0 < a < 1 -> minus a != 0.
Proof.
case/weight_regular=> a0 ? ?.
have -> : minus a = - ((1 + a) * (1 - a) / a / 2) by rewrite /minus; field.
by rewrite oppr_eq0 !mulf_neq0 ?invr_eq0 ?pnatr_eq0.
Qed.

Lemma four_z (R : numFieldType) (z : R) : 0 < z < 1 -> 4 * z = (1 - z ^+ 2) * (2 / - minus z).
Proof.
move=> z01; have [z0 _ _] := weight_regular z01.
have -> : 1 - z ^+ 2 = - 2 * z * minus z by rewrite /minus; field.
by move: (minus z) (minus_neq0 z01) => y y0; field; rewrite ?oppr_eq0.
Qed.

Section RowBonds.
Variables (R : numFieldType) (n : nat).
Local Notation M := n.+1.

(** The bonds within a row. They pair site i with site M − i, and leave site 0 alone. *)
Definition B (t : R) : 'M[R]_M := block_mx (1%:M : 'M_1) 0 0 (mirror n t t^-1).

Lemma B_table t p f : B t *m table M p f =
  table M p (fun i j => if i == 0%N then f i j else plus t * f i j + minus t * f (M - i)%N j).
Proof.
have stack (g : nat -> nat -> R) :
    table M p g = col_mx (table 1 p g) (table n p (fun i => g i.+1)).
  by apply/matrixP => i j; rewrite !mxE; case: (@splitP 1 n) => k ->; rewrite mxE.
rewrite !stack (@mul_block_col _ 1 n 1 n) !mul0mx addr0 add0r mul1mx mirror_table.
congr (@col_mx _ 1 n p); apply: eq_table => i j ? _; first by decide_indices.
by congr (_ + _ * f _ _); arith.
Qed.

Lemma B_inverse t : t != 0 -> B t^-1 *m B t = 1%:M.
Proof.
move=> t0; rewrite (@mulmx_block _ 1 n 1 n 1 n) !mulmx0 !mul0mx !addr0 add0r mulmx1.
by rewrite mirrorM !mulVf ?invr_eq0 // mirror1 -scalar_mx_block.
Qed.

Lemma B_symmetric t : (B t)^T = B t.
Proof. by rewrite (@tr_block_mx _ 1 n 1 n) !trmx0 trmx1 mirror_symmetric. Qed.

Lemma det_B t : t != 0 -> \det (B t) = t ^+ odd n.
Proof.
move=> t0; rewrite (@det_ublock _ 1 n) det1 mul1r det_mirror ?invr_eq0 //.
by rewrite [n.+1./2]uphalf_half exprD exprVn mulfK ?expf_neq0.
Qed.
End RowBonds.

Section Transfer.
Variables (R : numFieldType) (z t : R) (n : nat).
Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1) (n_gt0 : (0 < n)%N).
Local Notation M := n.+1.
Local Notation C := (C z t M).
Local Notation T := (T z t M).
Local Notation T_plus := (T_plus z t M).
Local Notation T_minus := (T_minus z t M).

(** C acts on f as if f went on beyond its ends. *)
Definition before (f : nat -> R) i := if i == 0%N then dual t / dual z * f i else f i.-1.
Definition after (f : nat -> R) i := if i == n then dual t * dual z * f i else f i.+1.

Lemma C_table p f :
  C *m table M p f = table M p (fun i j => before (f^~ j) i + 2 * f i j + after (f^~ j) i).
Proof.
rewrite (sparse_product (fun i =>
  [:: if i == 0%N then (i, dual t / dual z) else (i.-1, 1); (i, 2);
      if i == n then (i, dual t * dual z) else (i.+1, 1)])).
- by apply: eq_table => i j _ _; rewrite /before /after; do 2 case: ifP => _; rewrite /=; ring.
- by move=> i ?; do 2 case: ifP => ?; rewrite /=; arith.
- move=> [i ?] [j ?]; rewrite mxE ![nat_of_ord _]/= eqSS.
  by case: (i =P 0%N) => ?; case: (i =P n) => ?; rewrite /=; split_indices; ring || arith.
Qed.

Lemma T_minus_table p f : T_minus *m table M p f = table M p (fun i j =>
  - (minus t * minus z / 2) *
  ( (if i == n then 0 else dual z) * f (n - i).-1 j
  + (if (i == 0%N) || (i == n) then - (dual t)^-1 else - 2 * plus (dual t)) * f (n - i)%N j
  + (if i == 0%N then 0 else (dual z)^-1) * f (n - i.-1)%N j)).
Proof.
rewrite -scalemxAl (sparse_product (fun i =>
  [:: ((n - i).-1, if i == n then 0 else dual z);
      ((n - i)%N, if (i == 0%N) || (i == n) then - (dual t)^-1 else - 2 * plus (dual t));
      ((n - i.-1)%N, if i == 0%N then 0 else (dual z)^-1)])).
- by rewrite scale_table; apply: eq_table => i j _ _; rewrite /= addr0 !addrA.
- by move=> i _ /=; arith.
- move=> [i ?] [j ?]; rewrite mxE /=.
  by case: (i =P 0%N) => ?; case: (i =P n) => ?; rewrite /=; split_indices; ring || arith.
Qed.

Lemma T_plus_table p f : T_plus *m table M p f = table M p (fun i j =>
  plus t * plus z * f i j - minus t * minus z / 2 * (before (f^~ j) i + after (f^~ j) i)).
Proof.
rewrite mulmxDl -scalemxAl C_table mul_scalar_mx !tableE.
by apply: eq_table => i j _ _; field.
Qed.

(** The indices that up to three reflections produce. *)
Lemma reflections i : (i < M)%N ->
  (M - 1 - i = n - i)%N * (M - 1 - (n - i) = i)%N * (M - (n - i) = i.+1)%N
  * (M - 1 - (M - i) = i.-1)%N * (M - 1 - i.+1 = (n - i).-1)%N * ((n - i == 0)%N = (i == n)).
Proof. by move=> ?; do !split; arith. Qed.

Lemma T_factors : T = z^-1 *: (mirror M 1 z *m B n t *m mirror M 1 z).
Proof.
have [? ? ?] := weight_regular z01; have [? ? ?] := weight_regular t01.
apply: eq_on_tables => f; rewrite -scalemxAl -!mulmxA mirror_table B_table mirror_table.
rewrite mulmxDl T_plus_table T_minus_table !tableE; apply: eq_table => i j lt_i _.
rewrite !(reflections lt_i) /before /after /plus /minus /dual.
by split_indices; try (rewrite (_ : n - i.-1 = M - i)%N; last arith); field; nonzero.
Qed.

Lemma T_inverse_factors :
  T_plus - T_minus = z *: (mirror M 1 z^-1 *m B n t^-1 *m mirror M 1 z^-1).
Proof.
have [? ? ?] := weight_regular z01; have [? ? ?] := weight_regular t01.
apply: eq_on_tables => f; rewrite -scalemxAl -!mulmxA mirror_table B_table mirror_table.
rewrite mulmxBl T_plus_table T_minus_table !tableE; apply: eq_table => i j lt_i _.
rewrite !(reflections lt_i) /before /after /plus /minus /dual invrK.
by split_indices; try (rewrite (_ : n - i.-1 = M - i)%N; last arith); field; nonzero.
Qed.

Lemma T_inverse_left : (T_plus - T_minus) *m T = 1%:M.
Proof.
have [z0 _ _] := weight_regular z01; have [t0 _ _] := weight_regular t01.
have undo : mirror M 1 z^-1 *m mirror M 1 z = 1%:M by rewrite mirrorM mulr1 mulVf ?mirror1.
rewrite T_inverse_factors T_factors -scalemxAl -scalemxAr scalerA divff // scale1r.
rewrite -!mulmxA (mulmxA _ (mirror M 1 z)) undo mul1mx (mulmxA (B _ _)) B_inverse //.
by rewrite mul1mx.
Qed.

Lemma T_inverse_right : T *m (T_plus - T_minus) = 1%:M.
Proof. exact/mulmx1C/T_inverse_left. Qed.

Lemma T_inverse : invmx T = T_plus - T_minus.
Proof.
have [_ unit] := mulmx1_unit T_inverse_left.
by rewrite -[LHS]mul1mx -T_inverse_left mulmxK.
Qed.

Lemma T_symmetric : T^T = T.
Proof. by rewrite T_factors linearZ /= !trmx_mul mirror_symmetric B_symmetric mulmxA. Qed.

Lemma C_symmetric : C^T = C.
Proof.
apply/matrixP => i j; rewrite !mxE orbC (eq_sym (j : nat) i).
by case: (i =P j :> nat) => [->|].
Qed.

(** (III.4), between matrices. *)
Lemma C_by_T : C = (2 / (minus t * minus z)) *:
  ((plus t * plus z + minus t * minus z)%:M - 2^-1 *: (T + (T_plus - T_minus))).
Proof.
have := minus_neq0 z01; have := minus_neq0 t01; rewrite /Statement.T /Statement.T_plus.
by move: C T_minus (_%:M) => X Y D ? ?; entrywise; field; nonzero.
Qed.

Lemma C_commutes : C *m T = T *m C.
Proof.
rewrite C_by_T -scalemxAl -scalemxAr mulmxBl mulmxBr -scalemxAl -scalemxAr.
by rewrite (mulmxDl T) (mulmxDr T T) T_inverse_left T_inverse_right scalar_mxC.
Qed.

(** (D.1a), and its counterpart for odd M. *)
Lemma det_T : \det T = if odd M then z^-1 else t.
Proof.
have [z0 _ _] := weight_regular z01; have [t0 _ _] := weight_regular t01.
rewrite T_factors detZ !det_mulmx det_B // det_mirror // expr1n mul1r.
rewrite -[M in z^-1 ^+ M]odd_double_half -addnn !exprD !exprVn [odd M]/=.
by move: (z ^+ M./2) (expf_neq0 M./2 z0) => y y0; case: (odd n) => /=; field; nonzero.
Qed.
End Transfer.
