(** The moments at the centre are those of the first row. The entries of a matrix X that commutes
    with C obey a wave equation, which carries its first row to its centre. *)

From Ising Require Import main.Prelude main.Mirror main.Transfer main.Krylov.
Local Open Scope ring_scope.

Lemma sum_in_pairs (R : zmodType) k (F : nat -> R) :
  \sum_(m < k.*2) F m = \sum_(r < k) (F r.*2 + F r.*2.+1).
Proof. by elim: k => [|k IH]; rewrite ?big_ord0 // doubleS !big_ord_recr /= IH addrA. Qed.

Section Moments.
Variables (R : numFieldType) (z t : R) (n : nat) (x : nat -> nat -> R).
Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1) (n_gt0 : (0 < n)%N).
Local Notation M := n.+1.
Local Notation C := (C z t M).
Local Notation X := (table M M x).
Local Notation before := (before z t).
Local Notation after := (after z t n).
Hypotheses (symmetric : X^T = X) (commute : C *m X = X *m C).

Lemma x_symmetric i j : (i < M)%N -> (j < M)%N -> x i j = x j i.
Proof.
by move=> lt_i lt_j; move/matrixP/(_ (Ordinal lt_j) (Ordinal lt_i)): symmetric; rewrite !mxE.
Qed.

(** x_(i+1,j) + x_(i−1,j) = x_(i,j+1) + x_(i,j−1). *)
Lemma wave i j : (i < M)%N -> (j < M)%N ->
  after (x^~ j) i = after (x^~ i) j + (before (x^~ i) j - before (x^~ j) i).
Proof.
move=> lt_i lt_j; have : (C *m X)^T = C *m X by rewrite trmx_mul symmetric C_symmetric.
move/matrixP/(_ (Ordinal lt_j) (Ordinal lt_i)); rewrite C_table // !mxE /= (x_symmetric lt_j lt_i).
by move=> same; apply: (addrI (before (x^~ j) i + 2 * x i j)); rewrite same; ring.
Qed.

(** What a step along an anti-diagonal adds, at the distance d from the diagonal. *)
Let source d := x 0 d - dual t / dual z * x 0 d.+1.

Lemma along_diagonal i d : (i + d < n)%N ->
  x i.+1 (i + d).+1 = after (x^~ i) (i + d).+1 + source d.
Proof.
have step k l : (k <= l < n)%N -> x k.+1 l.+1 = after (x^~ k) l.+1 + (x l k - before (x^~ l.+1) k).
  by move=> ?; rewrite -wave /Transfer.after; decide_indices=> //; arith.
elim: i => [|i IH] ?; (rewrite step; last arith); congr (_ + _).
  by rewrite x_symmetric //; arith.
rewrite addSn x_symmetric ?IH /Transfer.after /Transfer.before; try arith.
by decide_indices; rewrite /= (@x_symmetric i); [ring | arith | arith].
Qed.

Lemma along_antidiagonal i d : (i + d <= n)%N -> (i.*2 + d <= M)%N ->
  x i (i + d) = (if (i.*2 + d == M)%N then dual t * dual z * x 0 n else x 0 (i.*2 + d))
              + \sum_(r < i) source (r.*2 + d).
Proof.
elim: i d => [|i IH] d ? ?; first by rewrite big_ord0 addr0; decide_indices.
rewrite addSn along_diagonal; last arith.
rewrite big_ord_recl [RHS]addrCA addrC; congr (_ + _); rewrite /Transfer.after.
case: eqP => [end_n|?].
  have i0 : i = 0%N by arith.
  by decide_indices; rewrite end_n i0 big_ord0 addr0 x_symmetric.
rewrite x_symmetric -?addnS ?IH; try arith.
by rewrite doubleS !addnS; congr (_ + _); apply: eq_bigr => r _; rewrite !addnS.
Qed.

Lemma centre_by_u : ((u R n)^T *m X *m u R n) 0 0 =
  if odd M then x n./2 n./2 else x n./2 n./2 + 2 * x n./2 M./2 + x M./2 M./2.
Proof.
have by_u p f : (u R n)^T *m table M p f =
    table 1 p (fun _ k => f n./2 k + (~~ odd M)%:R * f M./2 k).
  rewrite (sparse_product (fun=> [:: (n./2, 1); (M./2, (~~ odd M)%:R)])).
  - by apply: eq_table => i j _ _; rewrite /= addr0 mul1r.
  - by move=> _ _; apply/and3P; split; rewrite // [fst _]/=; arith.
  - move=> i [j _j]; rewrite !mxE [RHS]/= mulr1 addr0 -natrM -natrD [LHS]/=.
    by congr _%:R; arith.
rewrite -[_ *m u R n]trmxK trmx_mul by_u mxE.
have -> f : (table 1 M f)^T = table M 1 (fun i j => f j i) :> 'cV[R]_M.
  by apply/matrixP => i j; rewrite !mxE.
rewrite by_u mxE (@x_symmetric M./2 n./2); [|arith|arith].
by move: (odd M) (M./2) => [] k /=; ring.
Qed.

Theorem moment_at_centre : (e_first M *m X *m w z t M) 0 0 =
  (if odd M then 2 * z else - minus z) * ((u R n)^T *m X *m u R n) 0 0.
Proof.
have [? ? ?] := weight_regular z01; have [? ? ?] := weight_regular t01.
rewrite centre_by_u mxE (sparse_product (fun=> [:: (0%N, 1)])) => [|//|i j]; last first.
  by rewrite mxE /=; case: ifP => _; rewrite /= ?mul0r ?mulr1 addr0.
under eq_bigr do rewrite !mxE [foldr _ _ _]/= addr0 mul1r.
have [k kE] : exists k, k = n./2 by exists n./2.
rewrite -kE; have := @along_antidiagonal k 0; rewrite !addn0 => ->; [|arith|arith].
case parity : (odd M).
  have nE : n = k.*2 by arith.
  rewrite big_ord_recr /=; decide_indices; rewrite nE odd_double.
  rewrite (sum_in_pairs k (fun m => x 0 m * if odd m then - 2 * z * dual t / dual z else 2 * z)).
  rewrite mulrDr addrC mulrC mulr_sumr; congr (_ + _); apply: eq_bigr => r _.
  by rewrite /= odd_double addn0 /source /=; ring.
have nE : n = k.*2.+1 by arith.
have -> : M./2 = k.+1 by arith.
have := @along_antidiagonal k 1; rewrite !addn1 => ->; [|arith|arith].
have := @along_antidiagonal k.+1 0; rewrite !addn0 => ->; [|arith|arith].
decide_indices; rewrite nE [in RHS]big_ord_recr big_ord_recl big_ord_recr /=.
rewrite /bump /= !add1n eqxx.
have inner j :
    \sum_(m < j.*2) x 0 m.+1 * (2 * (t - z) * (1 + z) / (z * (1 + t))) = - 2 * minus z *
    (\sum_(r < j) source (r.*2 + 0) + \sum_(r < j) source (r.*2 + 1) - x 0 0 + x 0 j.*2).
  elim: j => [|j IH]; first by rewrite !big_ord0 double0; ring.
  rewrite doubleS !big_ord_recr /= IH addn0 addn1.
  rewrite [source j.*2]/source [source j.*2.+1]/source /minus /dual.
  by do 2 (move: (\sum_(r < j) _) => ?); field; nonzero.
under eq_bigr => m _ do rewrite add1n !eqSS (ltn_eqF (ltn_ord m)).
rewrite inner addn0 [source k.*2]/source /minus /dual.
by do 2 (move: (\sum_(r < k) _) => ?); field; nonzero.
Qed.
End Moments.
