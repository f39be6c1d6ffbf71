(** The reflection S of (I.11), its projectors (I.14), and a basis E of the symmetric vectors. *)

From Ising Require Import main.Prelude main.Determinants.
Local Open Scope ring_scope.

Section Mirror.
Variables (R : numFieldType) (M : nat).
Implicit Types (x y : R) (f : nat -> nat -> R).
Local Notation S := (@S R M).
Local Notation S_plus := (@S_plus R M).
Local Notation S_minus := (@S_minus R M).
Local Notation N := M.+1./2.

Lemma S_table p f : S *m table M p f = table M p (fun i => f (M - 1 - i)%N).
Proof.
rewrite (sparse_product (fun i => [:: ((M - 1 - i)%N, 1)])) => [|i /=|[i ?] [j ?]].
- by apply: eq_table => i j _ _ /=; ring.
- arith.
- by rewrite mxE /=; split_indices; ring.
Qed.

Lemma S_squared : S *m S = 1%:M.
Proof.
apply: eq_on_tables => f; rewrite -mulmxA !S_table mul1mx.
by apply: eq_table => i j ? _; congr f; arith.
Qed.

(** x on the symmetric vectors, and y on the skew ones. *)
Definition mirror x y := x *: S_plus + y *: S_minus.

Lemma mirror_table x y p f : mirror x y *m table M p f =
  table M p (fun i j => (x + y) / 2 * f i j + (x - y) / 2 * f (M - 1 - i)%N j).
Proof.
rewrite mulmxDl -!scalemxAl mulmxBl mulmxDl mul1mx S_table !tableE.
by apply: eq_table => i j _ _; field.
Qed.

Lemma S_plusE : S_plus = mirror 1 0.
Proof. by rewrite /mirror scale1r scale0r addr0. Qed.

Lemma S_minusE : S_minus = mirror 0 1.
Proof. by rewrite /mirror scale1r scale0r add0r. Qed.

Lemma S_plus_minus : S_plus + S_minus = 1%:M.
Proof. by apply/matrixP => i j; rewrite !mxE; field. Qed.

Lemma mirror1 : mirror 1 1 = 1%:M.
Proof. by rewrite /mirror !scale1r S_plus_minus. Qed.

Lemma mirrorZ c x y : c *: mirror x y = mirror (c * x) (c * y).
Proof. by rewrite scalerDr !(scalerA c). Qed.

Lemma mirrorM x y x' y' : mirror x y *m mirror x' y' = mirror (x * x') (y * y').
Proof.
apply: eq_on_tables => f; rewrite -mulmxA !mirror_table; apply: eq_table => i j ? _.
by rewrite (_ : M - 1 - (M - 1 - i) = i)%N; [field | arith].
Qed.

Lemma mirror_symmetric x y : (mirror x y)^T = mirror x y.
Proof. by apply/matrixP => i j; rewrite !mxE (addnC j) (eq_sym j). Qed.

(** Column j of E has ones at the one or two sites that lie j steps from the centre. *)
Definition E : 'M[R]_(M, N) :=
  table M N (fun i j => ((i == N - 1 - j) || (i == M./2 + j))%N%:R).
Definition F : 'M[R]_(N, M) :=
  table N M (fun j i => ((i == N - 1 - j)%N%:R + (i == M./2 + j)%N%:R) / 2).

Lemma E_table p f : E *m table N p f = table M p (fun i => f (maxn i (M - 1 - i) - M./2)%N).
Proof.
rewrite (sparse_product (fun i => [:: ((maxn i (M - 1 - i) - M./2)%N, 1)])).
- by apply: eq_table => i j _ _ /=; ring.
- by move=> i; rewrite all_seq1 [fst _]/=; arith.
- move=> [i ?] [j ?]; rewrite mxE [RHS]/= mulr1 addr0 ![nat_of_ord _]/=.
  by congr (nat_of_bool _)%:R; arith.
Qed.

Lemma F_table p f :
  F *m table M p f = table N p (fun i j => (f (N - 1 - i)%N j + f (M./2 + i)%N j) / 2).
Proof.
rewrite (sparse_product (fun i => [:: ((N - 1 - i)%N, 2^-1); ((M./2 + i)%N, 2^-1)])).
- by apply: eq_table => i j _ _ /=; field.
- by move=> i /=; arith.
- by move=> i j; rewrite mxE /=; field.
Qed.

Lemma FE : F *m E = 1%:M.
Proof.
apply: eq_on_tables => f; rewrite -mulmxA E_table F_table mul1mx.
by apply: eq_table => i j ? _; merge_indices f; field.
Qed.

Lemma EF : E *m F = S_plus.
Proof.
apply: eq_on_tables => f; rewrite -mulmxA F_table E_table S_plusE mirror_table.
by apply: eq_table => i j ? _; case: (leqP i (M - 1 - i)) => ?; merge_indices f; field.
Qed.

Lemma det_on_symmetric U : \det (U *m S_plus + S_minus) = \det (F *m U *m E).
Proof. by rewrite -(det_on_range _ FE) EF -S_plus_minus (addrC S_plus) addrK. Qed.

Lemma det_mirror x y : y != 0 -> \det (mirror x y) = x ^+ N * y ^+ M./2.
Proof.
move=> y0; have -> : mirror x y = y *: ((x / y)%:M *m S_plus + S_minus).
  by rewrite mul_scalar_mx scalerDr (scalerA y) mulrC divfK.
rewrite detZ det_on_symmetric mul_mx_scalar -scalemxAl FE detZ det1 expr_div_n.
have -> : y ^+ M = y ^+ N * y ^+ M./2 by rewrite -exprD; congr (_ ^+ _); arith.
by rewrite mulr1 mulrC mulrA divfK ?expf_neq0.
Qed.

(** Each column of E has squared length 2, but for the middle site of an odd M. *)
Lemma det_in_basis U : \det (E^T *m U *m E) = 2 ^+ M./2 * \det (F *m U *m E).
Proof.
have -> : E^T = diag_mx (\row_j if (odd M <= j)%N then 2 else 1) *m F.
  apply/matrixP => -[j ?] [i ?]; rewrite mul_diag_mx !mxE ![nat_of_ord (Ordinal _)]/=.
  by split_indices; field.
rewrite -!mulmxA det_mulmx det_diag; congr (_ * _); under eq_bigr do rewrite mxE.
rewrite -big_mkcond /= -(big_geq_mkord _ _ xpredT (fun=> 2)) prodr_const_nat.
by congr (_ ^+ _); arith.
Qed.
End Mirror.
