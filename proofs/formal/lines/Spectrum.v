(** The eigenvalues λ_μ of T and the characteristic polynomials as products over them:
    (I.17) to (I.19), (III.9b), and the appendices C and D, for all sizes M = n + 2.

    A free x stands for λ(u), which is not 0. χ_μ and ζ_μ follow from λ_μ by (III.4) and (I.23). *)

From Ising Require Import lines.Entries main.Transfer.
From Ising Require Import lines.Continuants lines.Polynomials lines.Vandermonde.
Local Open Scope ring_scope.

(** The λ_μ are the eigenvalues of T, each as often as it occurs, in any order. *)
Definition eigenvalues (F : numFieldType) (z t : F) M (λ : 'I_M -> F) :=
  char_poly (T z t M) = \prod_μ ('X - (λ μ)%:P).

Lemma eigenvalues_exist (F : numClosedFieldType) (z t : F) M :
  exists λ : 'I_M -> F, eigenvalues z t λ.
Proof.
have [roots E] := closed_field_poly_normal (char_poly (T z t M)).
rewrite (eqP (char_poly_monic _)) scale1r in E.
have : size (char_poly (T z t M)) = (size roots).+1 by rewrite E size_prod_XsubC.
rewrite size_char_poly => -[count]; exists (fun μ => roots`_μ).
by rewrite /eigenvalues E (big_nth 0) -count big_mkord.
Qed.

(** So the ζ_μ exist too. *)
Lemma plus_is_onto (F : numClosedFieldType) (y : F) : exists2 x, x != 0 & plus x = y.
Proof.
have := sqrtCK (y ^+ 2 - 1); move: (sqrtC _) => s square.
have inverse : (y + s) * (y - s) = 1 by ring: square.
have x0 : y + s != 0 by apply: contra_eq_neq inverse => ->; rewrite mul0r eq_sym oner_neq0.
by exists (y + s); rewrite // /plus -[(y + s)^-1]mulr1 -{1}inverse mulKf //; field.
Qed.

(** Lemmas on ordered fields spell the type of a₊, a₋ and a* in another way than we do here. *)
Ltac respell :=
  repeat (let x := fresh "x" in
          match goal with
          | |- context [minus ?a] => set x := minus a
          | |- context [plus ?a] => set x := plus a
          | |- context [dual ?a] => set x := dual a
          end).

Section Spectrum.
Variables (F : numClosedFieldType) (z t : F) (n : nat) (λ : 'I_n.+2 -> F).
Local Notation M := n.+2.
Local Notation C := (C z t M).
Local Notation T := (T z t M).
Local Notation T_plus := (T_plus z t M).
Local Notation T_minus := (T_minus z t M).
Local Notation P_lam := (char_poly T).
Local Notation P_plus := (char_poly T_plus).
Local Notation P_minus := (char_poly T_minus).
Local Notation χ μ := (chi_of z t (plus (λ μ))).
Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1) (spectrum : eigenvalues z t λ).

Lemma P_lam_product x : P_lam.[x] = \prod_μ (x - λ μ).
Proof. by rewrite spectrum -P_of_roots III_16_1. Qed.

Lemma prod_scaled c (f : 'I_M -> F) : \prod_μ (c * f μ) = c ^+ M * \prod_μ f μ.
Proof. by rewrite big_split prodr_const card_ord. Qed.

Lemma det_negated (A : 'M[F]_M) : \det (- A) = (-1) ^+ M * \det A.
Proof. by rewrite -scaleN1r detZ. Qed.

Lemma at_zero (A : 'M[F]_M) : (char_poly A).[0] = \det (- A).
Proof. by rewrite char_polyE raddf0 sub0r. Qed.

(** For any matrix whose polynomial at 0 is a product. *)
Lemma det_product (A : 'M[F]_M) (a : 'I_M -> F) :
  (char_poly A).[0] = \prod_μ (0 - a μ) -> \det A = \prod_μ a μ.
Proof.
under eq_bigr do rewrite sub0r -mulN1r.
by rewrite at_zero det_negated prod_scaled => /(can_inj (signrMK _)).
Qed.

(** (C.1): det(lam one - T) == Product(-lam[mu] + lam, (mu, 1, M)) *)
Theorem C_1 x : \det (x%:M - T) = \prod_μ (x - λ μ).
Proof. by rewrite -char_polyE P_lam_product. Qed.

(** (D.1a): det(T) == Product(lam[mu], (mu, 1, M)) *)
Theorem D_1a_1 : \det T = \prod_μ λ μ.
Proof. exact/det_product/P_lam_product. Qed.

Lemma eigenvalue_neq0 μ : λ μ != 0.
Proof.
have [_] := mulmx1_unit (T_inverse_left (n := n.+1) z01 t01 isT).
by rewrite unitmxE unitfE D_1a_1 => /prodf_neq0; apply.
Qed.

(** For e = 1 and e = −1: (x + e/x)/2 − (T + e T⁻¹)/2 = −(x − T)(e/x − T) T⁻¹/2. *)
Lemma accented_product e x (A : 'M_M) : x != 0 -> A = 2^-1 *: (T + e *: (T_plus - T_minus)) ->
  (char_poly A).[(x + e / x) / 2] = \prod_μ ((x + e / x) / 2 - (λ μ + e / λ μ) / 2).
Proof.
move=> x0 ->; apply: (@mulIf _ (\det T)).
  by rewrite D_1a_1; apply/prodf_neq0 => μ _; apply: eigenvalue_neq0.
rewrite char_polyE -det_mulmx.
have -> : (((x + e / x) / 2)%:M - 2^-1 *: (T + e *: (T_plus - T_minus))) *m T
        = - 2^-1 *: ((x%:M - T) *m ((e / x)%:M - T)).
  rewrite mulmxBl -scalemxAl (mulmxDl T) -scalemxAl T_inverse_left //.
  rewrite mulmxBl !(mulmxBr _ _ T) !mul_scalar_mx mul_mx_scalar; move: (T *m T) => U; move: T => V.
  by entrywise; field.
rewrite detZ det_mulmx !C_1 D_1a_1 -!big_split -prod_scaled /=.
by apply: eq_bigr => μ _; field; rewrite x0 eigenvalue_neq0.
Qed.

(** (C.2): P[T_plus](plus(lam)) == Product(-plus(lam[mu]) + plus(lam), (mu, 1, M)) *)
Theorem C_2_1 x : x != 0 -> P_plus.[plus x] = \prod_μ (plus x - plus (λ μ)).
Proof.
move=> x0; rewrite /plus -[x^-1]mul1r; under eq_bigr do rewrite -[(λ _)^-1]mul1r.
apply: accented_product x0 _; rewrite /Statement.T; move: T_plus T_minus => A B.
by entrywise; field.
Qed.

(** (C.7): P[T_minus](minus(lam)) == Product(-minus(lam[mu]) + minus(lam), (mu, 1, M)) *)
Theorem C_7_1 x : x != 0 -> P_minus.[minus x] = \prod_μ (minus x - minus (λ μ)).
Proof.
move=> x0; rewrite /minus -[- x^-1]mulN1r; under eq_bigr do rewrite -[- (λ _)^-1]mulN1r.
apply: accented_product x0 _; rewrite /Statement.T; move: T_plus T_minus => A B.
by entrywise; field.
Qed.

(** (C.2): Product(-plus(lam[mu]) + plus(lam), (mu, 1, M)) == Product(-(-lam[mu] + 1/lam) (-lam[mu]
    + lam)/(2 lam[mu]), (mu, 1, M)) *)
Theorem C_2_2 x : x != 0 ->
  \prod_μ (plus x - plus (λ μ)) = \prod_μ ((x - λ μ) * (1 / x - λ μ) / (2 * (0 - λ μ))).
Proof.
by move=> x0; apply: eq_bigr => μ _; rewrite /plus sub0r; field; rewrite ?oppr_eq0 x0 eigenvalue_neq0.
Qed.

(** (C.7): Product(-minus(lam[mu]) + minus(lam), (mu, 1, M)) == Product(-(-lam[mu] - 1/lam)
    (-lam[mu] + lam)/(2 lam[mu]), (mu, 1, M)) *)
Theorem C_7_2 x : x != 0 ->
  \prod_μ (minus x - minus (λ μ)) = \prod_μ ((x - λ μ) * (- 1 / x - λ μ) / (2 * (0 - λ μ))).
Proof.
by move=> x0; apply: eq_bigr => μ _; rewrite /minus sub0r; field; rewrite ?oppr_eq0 x0 eigenvalue_neq0.
Qed.

Lemma P_plus_product y : P_plus.[y] = \prod_μ (y - plus (λ μ)).
Proof. by have [x x0 <-] := plus_is_onto y; apply: C_2_1. Qed.

(** (I.19a): P[T_plus](plus(lam)) == det(plus(lam) one - T_plus) *)
Theorem I_19a_1 x : P_plus.[plus x] = \det ((plus x)%:M - T_plus).
Proof. exact: char_polyE. Qed.

(** (I.19a): det(plus(lam) one - T_plus) == Product(-plus(lam[mu]) + plus(lam), (mu, 1, M)) *)
Theorem I_19a_2 x : \det ((plus x)%:M - T_plus) = \prod_μ (plus x - plus (λ μ)).
Proof. by rewrite -char_polyE P_plus_product. Qed.

(** (I.18): det(x one - C) == Product(x - chi[mu], (mu, 1, M)) *)
Theorem I_18 x : \det (x%:M - C) = \prod_μ (x - χ μ).
Proof.
have [z_0 t_0] := (minus_neq0 z01, minus_neq0 t01); set c := - (minus t * minus z / 2).
have c0 : c != 0 by rewrite oppr_eq0 (mulf_neq0 (mulf_neq0 t_0 z_0)) ?invr_eq0 ?pnatr_eq0.
pose y := plus t * plus z + minus t * minus z + c * x.
have -> : x = chi_of z t y by rewrite /chi_of /y /c; respell; field; nonzero.
apply: (mulfI (expf_neq0 M c0)); rewrite -char_polyE -P_plus_by_P_chi // P_plus_product.
by rewrite -prod_scaled; apply: eq_bigr => μ _; rewrite /chi_of /c; respell; field; nonzero.
Qed.

Lemma slope_product (A : 'M[F]_M) (a : 'I_M -> F) μ :
  (forall y, (char_poly A).[y] = \prod_ν (y - a ν)) ->
  (char_poly A)^`().[a μ] = \prod_(ν | ν != μ) (a μ - a ν).
Proof.
move=> product; suff -> : char_poly A = P_of a by rewrite slope without_rootE.
apply/eqP; rewrite -subr_eq0; apply/contraT => /closed_nonrootP [y].
by rewrite rootE hornerD hornerN product III_16_1 subrr eqxx.
Qed.

(** (III.9b): -(minus(t) minus(z)/2)^(M - 1) dual(t)/(P[T_plus]'(plus(lam[mu])) minus(z)) ==
    dual(t)/(P[C]'(chi[mu]) minus(z)) *)
Theorem III_9b μ : ~~ odd M ->
  - dual t / minus z * (minus t * minus z / 2) ^+ (M - 1) / P_plus^`().[plus (λ μ)]
  = dual t / minus z / (char_poly C)^`().[χ μ].
Proof.
move=> even; have [z_0 t_0] := (minus_neq0 z01, minus_neq0 t01); set c := minus t * minus z / 2.
have c0 : c != 0 by rewrite (mulf_neq0 (mulf_neq0 t_0 z_0)) ?invr_eq0 ?pnatr_eq0.
rewrite (slope_product (a := fun μ => plus (λ μ)) _ P_plus_product).
rewrite (slope_product (a := fun μ => χ μ)) => [|y]; last by rewrite char_polyE I_18.
rewrite (eq_bigr (fun ν => - c * (χ μ - χ ν))) => [|ν _]; last first.
  by rewrite /c /chi_of; respell; field; nonzero.
have n_odd : odd M.-1 by arith.
rewrite big_split prodr_const cardC1 card_ord subn1 exprNn -signr_odd n_odd.
move: (c ^+ _) (expf_neq0 M.-1 c0) => y y0 /=; rewrite expr1 mulN1r !mulNr invrN mulrN opprK.
by rewrite (invfM y) mulrA mulfK.
Qed.

(** The leading minors of χ_μ − C. *)
Definition eigenvector μ : 'cV[F]_M :=
  \col_m \det (\matrix_(i < m, j < m) ((χ μ)%:M - C) (inord i) (inord j)).

Lemma eigenvector_minors μ : eigenvector μ = \col_m minor z t (χ μ) m.
Proof.
apply/matrixP => -[m ?] j; rewrite !mxE /minor -det_tridiagonal minus_C; congr (\det _).
apply/matrixP => -[i /= ?] [k /= ?]; rewrite !mxE /= !inordK /tridiagonal; try arith.
by rewrite (_ : i == n.+1 = false) //; arith.
Qed.

Lemma inverse_on_eigenvector μ (y : 'cV_M) :
  T *m y = λ μ *: y -> (T_plus - T_minus) *m y = (λ μ)^-1 *: y.
Proof.
move=> /(congr1 (mulmx (T_plus - T_minus))); rewrite mulmxA T_inverse_left // mul1mx -scalemxAr.
by move=> E; rewrite [in RHS]E scalerK ?eigenvalue_neq0.
Qed.

(** (I.17): T x[mu] == lam[mu] x[mu] *)
Theorem I_17_1 μ : T *m eigenvector μ = λ μ *: eigenvector μ.
Proof.
have /eigenvalueP [row] : eigenvalue T (λ μ).
  by rewrite eigenvalue_root_char rootE P_lam_product (bigD1 μ) //= subrr mul0r.
move=> /(congr1 trmx); rewrite trmx_mul T_symmetric // linearZ /= -(trmx_eq0 row).
move: row^T => y Ty y0.
have : C *m y = χ μ *: y.
  rewrite C_by_T // -scalemxAl mulmxBl -scalemxAl (mulmxDl T) (inverse_on_eigenvector Ty) Ty.
  rewrite mul_scalar_mx; entrywise; rewrite /chi_of [plus (λ μ)]/plus.
  by move: (2 / _) (λ μ)^-1 => ? ?; field.
pose f i := y (inord i) 0; have Ey : y = table M 1 (fun i _ => f i).
  by apply/matrixP => i j; rewrite mxE /f inord_val ord1.
rewrite Ey C_table // scale_table => /matrixP rows.
have minors m : (m < M)%N -> f m = f 0%N * minor z t (χ μ) m.
  have next i : (i.+1 < M)%N -> f i.+1 = (χ μ - 2) * f i - before z t f i.
    move=> inside; have := rows (Ordinal (ltnW inside)) 0; rewrite !mxE /after /= mulrBl => <-.
    by rewrite (_ : i == n.+1 = false); [move: (before _ _ _ _) => ?; ring | arith].
  elim/two_steps: m => [_|inside|m IH IHS inside]; first by rewrite mulr1.
    by rewrite next // /before /minor /continuant /diagonal_of_C /=; respell; ring.
  rewrite next // /before /= IH ?IHS; try arith.
  by rewrite /minor continuantSS [diagonal_of_C _ _ _ _.+1]/diagonal_of_C /=; respell; ring.
have multiple : y = f 0%N *: eigenvector μ.
  by rewrite eigenvector_minors {1}Ey; apply/matrixP => i j; rewrite !mxE minors.
have f0 : f 0%N != 0 by apply: contra_neq y0 => zero; rewrite multiple zero scale0r.
by apply: (scalerI f0); rewrite scalemxAr -multiple Ty scalerA mulrC -scalerA -multiple.
Qed.

(** (I.17): T_plus x[mu] == plus(lam[mu]) x[mu] *)
Theorem I_17_2 μ : T_plus *m eigenvector μ = plus (λ μ) *: eigenvector μ.
Proof.
have := inverse_on_eigenvector (I_17_1 μ); have := I_17_1 μ; rewrite mulmxBl (mulmxDl T_plus).
move: (T_plus *m _) (T_minus *m _) => a b; move: (eigenvector μ) => y /matrixP sum /matrixP diff.
apply/matrixP => i j; move: (sum i j) (diff i j); rewrite !mxE /plus mulrAC mulrDl => <- <-.
by hide_entries; field.
Qed.

(** (I.17): T_minus x[mu] == minus(lam[mu]) x[mu] *)
Theorem I_17_3 μ : T_minus *m eigenvector μ = minus (λ μ) *: eigenvector μ.
Proof.
apply: (@addrI _ (T_plus *m eigenvector μ)); rewrite -mulmxDl I_17_1 I_17_2 -scalerDl.
by congr (_ *: _); rewrite /plus /minus; field; apply: eigenvalue_neq0.
Qed.
End Spectrum.
