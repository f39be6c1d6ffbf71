(** Tridiagonal determinants, and sequences that obey a recurrence of three terms. *)

From Ising Require Import main.Prelude.
Local Open Scope ring_scope.

Section Continuants.
Variable R : fieldType.
Implicit Types (f : nat -> nat -> R) (d e g : nat -> R).

Lemma det_by_last_row f n : (forall i, (i < n)%N -> f n.+1 i = 0 /\ f i n.+1 = 0) ->
  \det (table n.+2 n.+2 f)
  = f n.+1 n.+1 * \det (table n.+1 n.+1 f) - f n.+1 n * f n n.+1 * \det (table n n f).
Proof.
move=> banded; rewrite (expand_det_row _ ord_max) 2!big_ord_recr big1 => [|j _]; last first.
  by rewrite mxE /= (proj1 (banded j _)) ?mul0r.
rewrite /= add0r addrC !mxE /cofactor /= -signr_odd -[X in _ + _ * (X * _)]signr_odd.
rewrite !oddD /= addbb addNb addbb mul1r mulN1r mulrN -mulrA; congr (_ * \det _ - _ * _).
  by apply/matrixP => i j; rewrite !mxE !lift_max.
rewrite (expand_det_col _ ord_max) big_ord_recr big1 => [|i _]; last first.
  by rewrite !mxE lift_max /= /bump leqnn (proj2 (banded i _)) ?mul0r.
rewrite [LHS]/= add0r !mxE lift_max /cofactor -signr_odd oddD addbb mul1r [in LHS]/= /bump leqnn.
congr (_ * \det _); apply/matrixP => -[i ?] [j ?]; rewrite !mxE /= /bump.
by congr f; arith.
Qed.

(** The diagonal is d, and e stands beside it. *)
Definition tridiagonal d e (i j : nat) :=
  if i == j then d i else if i.+1 == j then e i else if j.+1 == i then e j else 0.

Fixpoint continuant d e n :=
  if n is m.+1 then if m is l.+1 then d m * continuant d e m - e l ^+ 2 * continuant d e l else d m
  else 1.

Lemma continuantSS d e n :
  continuant d e n.+2 = d n.+1 * continuant d e n.+1 - e n ^+ 2 * continuant d e n.
Proof. by []. Qed.

Lemma two_steps (P : nat -> Prop) :
  P 0%N -> P 1%N -> (forall n, P n -> P n.+1 -> P n.+2) -> forall n, P n.
Proof. by move=> P0 P1 step n; suff [] : P n /\ P n.+1 by []; elim: n => // n []; auto. Qed.

Lemma det_tridiagonal d e n : \det (table n n (tridiagonal d e)) = continuant d e n.
Proof.
elim/two_steps: n => [||n IH IHS]; [exact: det_mx00 | by rewrite det_mx11 mxE |].
rewrite det_by_last_row ?continuantSS ?IH ?IHS /tridiagonal => [|i ?]; by decide_indices.
Qed.

(** The same with the last entry changed. *)
Lemma det_with_corner d e c n :
  \det (table n.+2 n.+2 (tridiagonal (fun i => if i == n.+1 then c else d i) e))
  = c * continuant d e n.+1 - e n ^+ 2 * continuant d e n.
Proof.
set f := tridiagonal _ e.
have inner m : (m <= n.+1)%N -> \det (table m m f) = continuant d e m.
  move=> ?; rewrite -det_tridiagonal; congr (\det _); apply: eq_table => i j ? _.
  by rewrite /f /tridiagonal (_ : i == n.+1 = false) //; arith.
by rewrite det_by_last_row ?inner // /f /tridiagonal => [|i ?]; decide_indices.
Qed.

Lemma det_reordered n (A : 'M[R]_n) (s : 'I_n -> 'I_n) :
  injective s -> \det (\matrix_(i, j) A (s i) (s j)) = \det A.
Proof.
move=> s_inj; pose p := perm.perm s_inj.
have -> : \matrix_(i, j) A (s i) (s j) = row_perm p (col_perm p A).
  by apply/matrixP => i j; rewrite !mxE !perm.permE.
by rewrite row_permE col_permE !det_mulmx !det_perm perm.odd_permV mulrCA -signr_addb addbb mulr1.
Qed.

Lemma char_polyE n (A : 'M[R]_n) x : (char_poly A).[x] = \det (x%:M - A).
Proof.
rewrite -horner_evalE -det_map_mx; congr (\det _); apply/matrixP => i j.
by rewrite !mxE /= horner_evalE !hornerE hornerMn hornerX.
Qed.

(** The sequence with g(n + 2) = p g(n + 1) − q g(n). *)
Fixpoint recurrent (p q x0 x1 : R) n :=
  if n is m.+1 then if m is l.+1 then p * recurrent p q x0 x1 m - q * recurrent p q x0 x1 l else x1
  else x0.

Lemma recurrentSS p q x0 x1 n :
  recurrent p q x0 x1 n.+2 = p * recurrent p q x0 x1 n.+1 - q * recurrent p q x0 x1 n.
Proof. by []. Qed.

Lemma recurrentP g p q x0 x1 n : (0 < n)%N ->
  q * x0 = q * g 0%N -> x1 = g 1%N -> (forall n, g n.+2 = p * g n.+1 - q * g n) ->
  recurrent p q x0 x1 n = g n.
Proof.
case: n => // n _ E0 E1 step; elim/two_steps: n => [||n IH IHS] //.
  by rewrite step -E0 -E1.
by rewrite recurrentSS IH IHS -step.
Qed.
End Continuants.
Arguments continuant : simpl never.
Arguments recurrent : simpl never.
