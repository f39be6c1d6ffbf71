(** Outside theorems that the proofs in proofs/all_sizes/ cite, each under its name there. *)

From Ising Require Import lines.Entries lines.Continuants lines.Vandermonde.
Local Open Scope ring_scope.

Section Textbook.
Variable F : numClosedFieldType.

Theorem induction :
  (forall (U : Type) (next : nat -> U -> U -> U) (f g : nat -> U),
     f 0%N = g 0%N -> f 1%N = g 1%N ->
     (forall n, f n.+2 = next n (f n) (f n.+1) /\ g n.+2 = next n (g n) (g n.+1)) -> f =1 g) /\
  (forall m n (A : 'M[F]_m.+1) (B : 'M_n.+1) X k, A *m X = X *m B -> A ^+ k *m X = X *m B ^+ k).
Proof.
split=> [U next f g E0 E1 step | m n A B X k AX].
  by elim/two_steps => // n IH IHS; have [-> ->] := step n; rewrite IH IHS.
elim: k => [|k IH]; first by rewrite mul1mx mulmx1.
by rewrite !exprS -!mulmxE -mulmxA IH !mulmxA AX.
Qed.

Theorem rules_for_determinants n (A B : 'M[F]_n) :
  [/\ \det (A *m B) = \det A * \det B,
      forall i j, i != j -> A i =1 A j -> \det A = 0,
      forall E i b e, row i A = b *: row i B + e *: row i E ->
        row' i B = row' i A -> row' i E = row' i A -> \det A = b * \det B + e * \det E,
      \det A^T = \det A
    & A *m B = 1%:M -> B *m A = 1%:M].
Proof.
split; [exact: det_mulmx | exact: determinant_alternate | | exact: det_tr | exact: mulmx1C].
by move=> E i b e; apply: determinant_multilinear.
Qed.

Theorem continuants (f : nat -> nat -> F) n :
  (forall i j, (i.+1 < j)%N -> f j i = 0 /\ f i j = 0) ->
  let minor m := \det (\matrix_(i < m, j < m) f i j) in
  minor n.+2 = f n.+1 n.+1 * minor n.+1 - f n.+1 n * f n n.+1 * minor n.
Proof. by move=> banded; apply: det_by_last_row => i ?; apply: banded. Qed.

Theorem roots_of_polynomials :
  [/\ forall n (A : 'M[F]_n), char_poly A \is monic /\ size (char_poly A) = n.+1,
      forall (p : {poly F}) roots, p \is monic -> all (root p) roots -> uniq roots ->
        (size roots < size p)%N
    & forall (p : {poly F}) roots, p \is monic -> all (root p) roots -> uniq roots ->
        size p = (size roots).+1 -> p = \prod_(x <- roots) ('X - x%:P)].
Proof.
split=> [n A | p roots /monic_neq0 | p roots /eqP lead zeros distinct degree].
- by rewrite char_poly_monic size_char_poly.
- exact: max_poly_roots.
- by rewrite [LHS](all_roots_prod_XsubC degree) ?uniq_rootsE // lead scale1r.
Qed.

Theorem lagrange_interpolation n (x : 'I_n.+1 -> F) (f : {poly F}) :
  injective x -> (size f <= n.+1)%N ->
  \sum_μ f.[x μ] / (\prod_ν ('X - (x ν)%:P))^`().[x μ] = f`_n.
Proof.
move=> distinct degree; rewrite -P_of_roots.
under eq_bigr do rewrite (horner_coef_wide _ degree) mulr_suml.
rewrite exchange_big /= -(sum_delta (fun i => f`_i) (ltnSn n)); apply: eq_bigr => i _.
rewrite -eqSS -(first_moments distinct) // mulrC mulr_sumr.
by apply: eq_bigr => μ _; rewrite mulrA.
Qed.

Theorem complementary_minors m n (A : 'M[F]_(m + n)) :
  A \in unitmx -> \det (ulsubmx (invmx A)) = \det (drsubmx A) / \det A.
Proof.
move=> unit; apply: (canRL (mulfK _)); first by rewrite -unitfE.
have := mulmxV unit; rewrite -[A in A *m _]submxK -[invmx A in LHS]submxK mulmx_block.
rewrite scalar_mx_block => /eq_block_mx [upper _ lower _].
have : A *m block_mx (ulsubmx (invmx A)) 0 (dlsubmx (invmx A)) 1%:M
     = block_mx 1%:M (ursubmx A) 0 (drsubmx A).
  by rewrite -[A in A *m _]submxK mulmx_block upper lower !mulmx0 !mulmx1 !add0r.
by move/(congr1 determinant); rewrite det_mulmx det_lblock det_ublock !det1 mulr1 mul1r mulrC.
Qed.

Section Spectral.
Variables (n : nat) (A : 'M[F]_n.+1) (λ : 'I_n.+1 -> F).
Hypothesis spectrum : char_poly A = \prod_μ ('X - (λ μ)%:P).

Lemma det_horner p : \det (horner_mx A p) = \prod_μ p.[λ μ].
Proof.
have [roots ->] := closed_field_poly_normal p; rewrite linearZ detZ /=.
under [RHS]eq_bigr do rewrite hornerZ horner_prod.
rewrite big_split prodr_const card_ord exchange_big rmorph_prod /=; congr (_ * _).
elim: roots => [|x roots IH]; rewrite ?big_nil ?det1 // !big_cons det_mulmx IH; congr (_ * _).
rewrite rmorphB /= horner_mx_X horner_mx_C -opprB -scaleN1r detZ -char_polyE spectrum horner_prod.
rewrite -[X in _ ^+ X]card_ord -prodr_const -big_split /=.
by apply: eq_bigr => μ _; rewrite !hornerXsubC mulN1r opprB.
Qed.

(** The Laurent polynomial is p(x)/x^k. *)
Theorem spectral_mapping p k y : A ^+ k \in unitmx ->
  \det (y%:M - horner_mx A p *m invmx (A ^+ k)) = \prod_μ (y - p.[λ μ] / λ μ ^+ k).
Proof.
move=> unit; have power : A ^+ k = horner_mx A 'X^k by rewrite rmorphX /= horner_mx_X.
have det0 : \det (A ^+ k) != 0 by rewrite -unitfE.
apply: (mulIf det0); rewrite -det_mulmx mulmxBl mulmxKV // mul_scalar_mx.
move: det0; rewrite power -linearZ -rmorphB /= !det_horner -big_split /= => /prodf_neq0 regular.
apply: eq_bigr => μ _; rewrite mulrBl hornerD hornerN hornerZ; have := regular μ isT.
by rewrite hornerXn => λ0; rewrite divfK.
Qed.
End Spectral.
End Textbook.
