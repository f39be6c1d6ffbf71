(** Facts on determinants that MathComp lacks. *)

From Ising Require Import main.Prelude.
Local Open Scope ring_scope.

Section AnyField.
Variable R : fieldType.

Lemma det_schur m n (B : 'M[R]_(m, n)) (A : 'M_(n, m)) D :
  \det (block_mx 1%:M B A D) = \det (D - A *m B).
Proof.
have -> : block_mx 1%:M B A D = block_mx 1%:M 0 A 1%:M *m block_mx 1%:M B 0 (D - A *m B).
  by rewrite mulmx_block !mul1mx !mul0mx !mulmx1 !addr0 addrC subrK.
by rewrite det_mulmx det_lblock det_ublock !det1 !mul1r.
Qed.

Lemma sylvester m n (A : 'M[R]_(m, n)) B : \det (1%:M + A *m B) = \det (1%:M + B *m A).
Proof.
rewrite -[A *m B]opprK -mulNmx -det_schur.
have -> : block_mx 1%:M B (- A) 1%:M
        = block_mx (1%:M + B *m A) B 0 1%:M *m block_mx 1%:M 0 (- A) 1%:M.
  by rewrite mulmx_block !mulmx1 !mulmx0 mul1mx !add0r mulmxN addrK.
by rewrite det_mulmx det_lblock det_ublock !det1 !mulr1.
Qed.

Lemma det2 (A : 'M[R]_2) : \det A = A 0 0 * A 1 1 - A 0 1 * A 1 0.
Proof.
rewrite (expand_det_row _ 0) !big_ord_recl big_ord0 /cofactor !det_mx11 !mxE /=.
have -> : lift 0 0 = 1 :> 'I_2 by exact: val_inj.
have -> : lift 1 0 = 0 :> 'I_2 by exact: val_inj.
by rewrite (_ : ord0 = 0) // expr0 expr1; ring.
Qed.

(** Rows i and j gain the combinations u and v of all rows. *)
Lemma det_two_rows n (f g : nat -> nat -> R) i j (u v : nat -> R) : (i < n)%N -> (j < n)%N ->
  (forall m k, g m k = f m k + (m == i)%:R * (\sum_(l < n) u l * f l k)
                             + (m == j)%:R * (\sum_(l < n) v l * f l k)) ->
  \det (table n n g) = ((1 + u i) * (1 + v j) - u j * v i) * \det (table n n f).
Proof.
move=> lt_i lt_j gE.
pose A := table n 2 (fun m k => (m == if k is 0%N then i else j)%:R : R).
pose B := table 2 n (fun k => if k is 0%N then u else v).
have -> : table n n g = (1%:M + A *m B) *m table n n f.
  rewrite mulmxDl mul1mx -mulmxA; apply/matrixP => m k.
  rewrite !mxE !big_ord_recl big_ord0 !mxE gE addr0 addrA.
  by congr (_ + _ * _ + _ * _); apply: eq_bigr => l _; rewrite !mxE.
have BA k l : (B *m A) k l = (if val k is 0%N then u else v) (if val l is 0%N then i else j).
  rewrite mxE; under eq_bigr do rewrite !mxE mulrC.
  by rewrite sum_delta //; case: (val l).
rewrite det_mulmx sylvester det2; move: (B *m A) BA => X BA.
by rewrite !mxE !BA /= !add0r.
Qed.

(** The minor of U on the range of the projector E F. *)
Lemma det_on_range m n (E : 'M[R]_(m, n)) F U : F *m E = 1%:M ->
  \det (U *m (E *m F) + (1%:M - E *m F)) = \det (F *m U *m E).
Proof.
move=> FE; rewrite addrCA -{2}[E]mul1mx mulmxA -mulmxBl sylvester.
by rewrite mulmxBr mul1mx FE addrC subrK mulmxA.
Qed.

(** Jacobi's complementary minors, for a projector p and q = 1 − p. *)
Lemma complementary_minors n (p q U V : 'M[R]_n) :
  p + q = 1%:M -> p *m p = p -> U *m V = 1%:M ->
  \det (p *m U *m p + q *m V *m q) * \det U = \det (U *m p + q) ^+ 2.
Proof.
move=> sum pp UV.
have qE : q = 1%:M - p by rewrite -sum addrC addKr.
have pq : p *m q = 0 by rewrite qE mulmxBr mulmx1 pp subrr.
have qp : q *m p = 0 by rewrite qE mulmxBl mul1mx pp subrr.
have qq : q *m q = q by rewrite {1}qE mulmxBl mul1mx pq subr0.
have compress (a b X : 'M[R]_n) : a + b = 1%:M -> a *m a = a ->
    \det (a *m X *m a + b) = \det (X *m a + b).
  move=> ab aa; have -> : b = 1%:M - a by rewrite -ab addrC addKr.
  rewrite !(addrCA _ 1%:M) -[in RHS]aa mulmxA -mulmxBl [RHS]sylvester.
  by rewrite mulmxBr aa mulmxA.
have -> : p *m U *m p + q *m V *m q = (p *m U *m p + q) *m (q *m V *m q + p).
  rewrite mulmxDl !mulmxDr !mulmxA qq qp -!(mulmxA (p *m U)) pq pp.
  by rewrite !mul0mx mulmx0 add0r addr0.
rewrite det_mulmx !compress // 1?[q + p]addrC // -mulrA (mulrC _ (\det U)) -det_mulmx.
by rewrite mulmxDr mulmxA UV mul1mx (addrC q).
Qed.
End AnyField.

Section Positive.
Variable R : realFieldType.

(** Positive definite. *)
Definition positive n (A : 'M[R]_n) := forall x : 'cV_n, x != 0 -> 0 < (x^T *m A *m x) 0 0.

Lemma positive1 n : positive (1%:M : 'M_n).
Proof.
move=> x /matrix0Pn[i [j]]; rewrite ord1 mulmx1 mxE (bigD1 i) //= mxE => nonzero_i.
apply: ltr_paddr; first by apply: sumr_ge0 => k _; rewrite mxE -expr2 sqr_ge0.
by rewrite -expr2 exprn_even_gt0.
Qed.

Lemma positiveZ n c (A : 'M_n) : 0 < c -> positive A -> positive (c *: A).
Proof.
by move=> c0 pos x /pos; rewrite -scalemxAr -scalemxAl [X in _ -> _ < X]mxE; apply: mulr_gt0.
Qed.

Lemma positive_congruent m n (E : 'M_(m, n)) F A :
  F *m E = 1%:M -> positive A -> positive (E^T *m A *m E).
Proof.
move=> FE pos x x0; rewrite !mulmxA -trmx_mul -mulmxA; apply: pos.
by apply: contra_neq x0 => Ex0; rewrite -[x]mul1mx -FE -mulmxA Ex0 mulmx0.
Qed.

Lemma positive_block m n (A : 'M_m) (D : 'M_n) :
  positive A -> positive D -> positive (block_mx A 0 0 D).
Proof.
move=> posA posD x; rewrite -[x]vsubmxK; move: (usubmx x) (dsubmx x) => a d.
rewrite col_mx_eq0 tr_col_mx mul_row_block !mulmx0 addr0 add0r mul_row_col mxE.
case: (eqVneq a 0) => [-> /posD|/posA ? _]; first by rewrite mulmx0 [X in X + _]mxE add0r.
case: (eqVneq d 0) => [->|/posD]; last exact: addr_gt0.
by rewrite mulmx0 [X in _ + X]mxE addr0.
Qed.

(** The Schur complement of the first entry is positive again. *)
Lemma positive_det n (A : 'M_n) : positive A -> 0 < \det A.
Proof.
elim: n A => [A _|n IH]; first by rewrite det_mx00 ltr01.
rewrite -[n.+1]/(1 + n)%N => A pos.
have corner : 0 < ulsubmx A 0 0.
  have := pos (col_mx 1%:M 0); rewrite col_mx_eq0 oner_eq0 => /(_ isT).
  rewrite -{1}[A]submxK tr_col_mx mul_row_block mul_row_col trmx0 trmx1.
  by rewrite mulmx0 mul0mx !addr0 mulmx1 mul1mx.
set a := ulsubmx A 0 0 in corner; pose X := a^-1 *: A.
have -> : A = a *: X by rewrite scalerA divff ?scale1r ?gt_eqF.
rewrite detZ mulr_gt0 ?exprn_gt0 //.
have : positive X by apply: positiveZ; rewrite ?invr_gt0.
have unit_corner : ulsubmx X = 1%:M.
  by rewrite [LHS]mx11_scalar; congr _%:M; rewrite -(mulVf (lt0r_neq0 corner)) {2}/a !mxE.
rewrite -[X]submxK unit_corner det_schur; move: (ursubmx X) (dlsubmx X) (drsubmx X) => b c D.
have /positive_congruent congruent : row_mx 0 1%:M *m col_mx (- b) 1%:M = 1%:M.
  by rewrite mul_row_col mul0mx add0r mulmx1.
move/congruent/IH; rewrite -mulmxA mul_block_col mul1mx !mulmx1 addNr tr_col_mx mul_row_col.
by rewrite mulmx0 add0r trmx1 mul1mx mulmxN addrC.
Qed.

Lemma positive_exp n (A : 'M_n.+1) B k :
  A^T = A -> B *m A = 1%:M -> positive A -> positive (A ^+ k).
Proof.
move=> symmetric BA pos; elim/ltn_ind: k => -[_|[//|k IH]]; first exact: positive1.
rewrite exprSr exprS -{1}symmetric; apply: positive_congruent BA _; exact: IH.
Qed.
End Positive.
Arguments positive_exp {R n A B} k.
