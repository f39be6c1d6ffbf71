(** The vector w of the moments is r(T)|last⟩. *)

From Ising Require Import main.Prelude main.Transfer.
Local Open Scope ring_scope.

Definition e_last (R : fieldType) n : 'cV[R]_n.+1 := table _ _ (fun i _ => (i == n)%:R).

Section Boundary.
Variables (R : numFieldType) (z t : R) (n : nat).
Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1) (n_gt0 : (0 < n)%N).
Local Notation M := n.+1.
Local Notation T := (T z t M).
Local Notation w := (w z t M).
Local Notation e_last := (e_last R n).

Lemma w_even : ~~ odd M ->
  (t / z) *: w - T *m w = (2 * dual t / z) *: ((t * z) *: e_last - T *m e_last).
Proof.
have [? ? ?] := weight_regular z01; have [? ? ?] := weight_regular t01.
move=> /negPf even; have -> : w = table M 1 (fun m _ =>
    if m == 0%N then - 2 * minus z else if m == n then - 2 * minus z - 2 * dual t
    else 2 * (t - z) * (1 + z) / (z * (1 + t))).
  by apply/matrixP => i j; rewrite !mxE even.
rewrite /Statement.T !(mulmxDl (T_plus z t M)) !T_plus_table // !T_minus_table // !tableE.
have {even} : (n = 1 \/ 2 < n)%N by arith.
move=> sizes; apply: eq_table => i _ ? _; rewrite /before /after.
by split_indices; rewrite /plus /minus /dual; field; nonzero.
Qed.

(** (λ_s − T)(λ_c − T)/T is T + λ_s λ_c/T − λ_s − λ_c. *)
Lemma w_odd : odd M ->
  T *m w + (z ^- 2) *: (invmx T *m w) - ((t * z)^-1 + t / z) *: w
  = (4 * minus t * dual t) *: e_last.
Proof.
have [? ? ?] := weight_regular z01; have [? ? ?] := weight_regular t01.
move=> parity; pose f m := if odd m then - 2 * z * dual t / dual z else 2 * z.
have -> : w = table M 1 (fun m _ => f m) by apply/matrixP => i j; rewrite !mxE parity.
rewrite T_inverse // mulmxBl mulmxDl !T_plus_table // !T_minus_table // !tableE.
have even_n : odd n = false by apply/negbTE.
apply: eq_table => i _ lt_i _; rewrite /before /after /f.
have [->|not_first] := eqVneq i 0%N.
  have odd_before : odd n.-1 by arith.
  rewrite subn0 even_n odd_before; decide_indices.
  by rewrite /= /plus /minus /dual; field; nonzero.
have [->|not_last] := eqVneq i n.
  have odd_before : odd n.-1 by arith.
  rewrite subnn even_n odd_before (_ : n - n.-1 = 1)%N; last arith.
  by rewrite /= /plus /minus /dual; field; nonzero.
have -> : odd i.-1 = ~~ odd i by arith.
have -> : odd (n - i) = odd i by arith.
have -> : odd (n - i).-1 = ~~ odd i by arith.
have -> : odd (n - i.-1) = ~~ odd i by arith.
by rewrite /=; case: (odd i); rewrite /= /plus /minus /dual; field; nonzero.
Qed.
End Boundary.
