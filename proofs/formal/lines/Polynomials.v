(** The characteristic polynomials of C, T₊ and T, each as the term of a recurrence in M. *)

From Ising Require Import lines.Entries main.Mirror main.Transfer lines.Continuants.
Local Open Scope ring_scope.

Section Polynomials.
Variables (R : numFieldType) (z t : R).
Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1).

(** The leading minors of χ − C. *)
Definition diagonal_of_C χ (i : nat) := if i == 0%N then χ - 2 - dual t / dual z else χ - 2.
Definition minor χ := continuant (diagonal_of_C χ) (fun=> -1).

Lemma minus_C χ n : χ%:M - C z t n.+2 = table n.+2 n.+2 (tridiagonal
  (fun i => if i == n.+1 then χ - 2 - dual t * dual z else diagonal_of_C χ i) (fun=> -1)).
Proof.
apply/matrixP => -[i ?] [j ?]; rewrite !mxE /tridiagonal /diagonal_of_C -val_eqE /=.
by split_indices; rewrite ?mulr1n ?mulr0n; ring.
Qed.

Lemma P_chi_by_rows χ M : (2 <= M)%N -> (char_poly (C z t M)).[χ] =
  recurrent (χ - 2) 1 (1 - dual t ^+ 2) (χ - 2 - dual t / dual z - dual t * dual z) M.
Proof.
have b0 : dual z != 0 by have [_ ? ?] := weight_regular z01; rewrite mulf_neq0 ?invr_eq0.
case: M => [|[|n]] // _; rewrite char_polyE minus_C det_with_corner.
elim/two_steps: n => [||n IH IHS].
- by rewrite /continuant /recurrent /diagonal_of_C /=; field.
- by rewrite /continuant /recurrent /diagonal_of_C /=; field.
by rewrite recurrentSS -IH -IHS !continuantSS /diagonal_of_C /=; ring.
Qed.

Definition P_chi_of_two χ :=
  (χ - 2) * (χ - 2 - dual t / dual z - dual t * dual z) - (1 - dual t ^+ 2).

Lemma P_chi_by_recurrence χ N : (0 < N)%N -> (char_poly (C z t (N * 2))).[χ] =
  recurrent ((χ - 2) ^+ 2 - 2) 1 (1 - dual t ^+ 2) (P_chi_of_two χ) N.
Proof.
move=> N0; rewrite P_chi_by_rows; last arith.
symmetry; apply: (recurrentP (g := fun N => recurrent _ _ _ _ (N * 2))) => // [|n].
  by rewrite recurrentSS mul1r.
by rewrite !mulSn !add2n !recurrentSS; ring.
Qed.

(** (III.4): χ as a function of λ₊. *)
Definition chi_of y := 2 / (minus t * minus z) * (plus t * plus z + minus t * minus z - y).

Lemma P_plus_by_P_chi y M : (char_poly (T_plus z t M)).[y] =
  (- (minus t * minus z / 2)) ^+ M * (char_poly (C z t M)).[chi_of y].
Proof.
have := minus_neq0 z01; have := minus_neq0 t01.
rewrite !char_polyE -detZ /T_plus /chi_of; move: (C z t M) => A ? ?; congr (\det _).
by entrywise; field; nonzero.
Qed.

Lemma P_plus_by_recurrence y N : (0 < N)%N -> (char_poly (T_plus z t (N * 2))).[y] =
  recurrent ((minus t * minus z / 2) ^+ 2 * ((chi_of y - 2) ^+ 2 - 2))
    ((minus t * minus z / 2) ^+ 4)
    (1 - dual t ^+ 2) ((minus t * minus z / 2) ^+ 2 * P_chi_of_two (chi_of y)) N.
Proof.
move=> N0; rewrite P_plus_by_P_chi P_chi_by_recurrence // mulnC exprM sqrrN.
move: (minus t * minus z / 2) => c; symmetry.
apply: (recurrentP (g := fun N => c ^+ 2 ^+ N * recurrent _ _ _ _ N)) => // [|n].
  by rewrite mul1r.
by rewrite recurrentSS !(exprS (c ^+ 2)); hide_powers; ring.
Qed.

(** x − T has the determinant of a matrix that is tridiagonal in the order 1, M, 2, M − 1, … *)
Definition diagonal_of_T x (i : nat) := x * plus z - if i == 0%N then 1 else plus t.
Definition beside x i := if odd i then - minus t else x * minus z.

Lemma det_minus_T x n : (0 < n)%N -> odd n ->
  \det (x%:M - T z t n.+1) = \det (mirror n.+1 (x * z) (x / z) - B n t).
Proof.
move=> n0 n_odd; have [z0 _ _] := weight_regular z01; set W := mirror n.+1 1 z.
have -> : x%:M - T z t n.+1 = z^-1 *: (W *m (mirror n.+1 (x * z) (x / z) - B n t) *m W).
  rewrite mulmxBr mulmxBl scalerBr -T_factors // !mirrorM mirrorZ -scalemx1 -mirror1 mirrorZ.
  by congr (mirror _ _ _ - _); field.
rewrite detZ !det_mulmx det_mirror // expr1n mul1r.
have -> : z^-1 ^+ n.+1 = (z ^+ n.+1./2 * z ^+ n.+1./2)^-1.
  by rewrite -exprD -exprVn; congr (_ ^+ _); arith.
by move: (z ^+ _) (expf_neq0 n.+1./2 z0) (\det _) => y y0 D; field.
Qed.

Lemma P_lam_by_continuants x m : (char_poly (T z t (m.+1 * 2))).[x] =
  (x * plus z - plus t - minus t) * continuant (diagonal_of_T x) (beside x) (m * 2).+1
  - beside x (m * 2) ^+ 2 * continuant (diagonal_of_T x) (beside x) (m * 2).
Proof.
have [z0 _ _] := weight_regular z01.
rewrite -det_with_corner mulSn add2n char_polyE det_minus_T //; last arith.
have : ~~ odd (m * 2) by arith.
move: (m * 2)%N => n n_even; pose s p := if odd p then (n.+1 - p./2)%N else p./2.
have inside (p : 'I_n.+2) : (s p < n.+2)%N by case: p => p ? /=; rewrite /s; case: ifP; arith.
rewrite -[LHS](det_reordered _ (s := fun p => Ordinal (inside p))); last first.
  by move=> [p ?] [q ?] [same]; apply: val_inj; move: same; rewrite /s /=; do 2 case: ifP; arith.
rewrite -[_ - B _ _]mulmx1 table1 mulmxBl mirror_table B_table !tableE; congr (\det _).
apply/matrixP => -[p ?] [q ?]; rewrite !mxE ![nat_of_ord _]/= /tridiagonal /diagonal_of_T /beside.
have -> : (s p == s q) = (p == q) by rewrite /s; do 2 case: ifP; arith.
have -> : (s p == 0%N) = (p == 0%N) by rewrite /s; case: ifP; arith.
have -> : (n.+2 - 1 - s p == s q)%N = if odd p then q.+1 == p else p.+1 == q.
  by rewrite /s; do 2 case: ifP; arith.
have -> : (n.+2 - s p == s q)%N = if odd p then (p.+1 == q) || (p == q) && (p == n.+1)
                                  else q.+1 == p.
  by rewrite /s; do 2 case: ifP; arith.
rewrite [plus z]/plus [minus z]/minus; clear inside s.
by case: (boolP (odd p)) => ?; case: (boolP (odd q)) => ?; split_indices; field.
Qed.

Definition P_lam_of_two x :=
  (x * plus z - plus t - minus t) * (x * plus z - 1) - (x * minus z) ^+ 2.

Lemma P_lam_by_recurrence x N : (0 < N)%N -> (char_poly (T z t (N * 2))).[x] =
  recurrent (x ^+ 2 - 2 * plus t * plus z * x + 1) ((minus t * minus z * x) ^+ 2)
    (1 - dual t) (P_lam_of_two x) N.
Proof.
have [? ? ?] := weight_regular z01; have [? ? ?] := weight_regular t01.
case: N => // m _; rewrite P_lam_by_continuants; elim/two_steps: m => [||m IH IHS].
- by rewrite /recurrent /continuant /P_lam_of_two /diagonal_of_T /beside /= mulr1.
- rewrite /recurrent /continuant /P_lam_of_two /diagonal_of_T /beside /= /plus /minus /dual.
  by field; nonzero.
rewrite recurrentSS -IH -IHS !mulSn !add2n !continuantSS /beside /= oddM andbF /=.
by rewrite ![diagonal_of_T x _.+1]/diagonal_of_T /= /plus /minus; field; nonzero.
Qed.
End Polynomials.
