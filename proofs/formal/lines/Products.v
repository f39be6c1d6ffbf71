(** The products over all eigenvalues of (I.19b) and the appendices C and D, for all even M.
    The hypotheses are those of Spectrum.v. *)

From Ising Require Import lines.Entries main.Transfer.
From Ising Require Import lines.Continuants lines.Polynomials lines.Vandermonde lines.Spectrum.
From Ising Require Import lines.Couplings lines.Reduction lines.Recurrences.
Local Open Scope ring_scope.

Section Products.
Variables (F : numClosedFieldType) (z t : F) (n : nat).
Local Notation M := (n.+1 * 2)%N.
Variable λ : 'I_M -> F.
Local Notation T := (T z t M).
Local Notation T_plus := (T_plus z t M).
Local Notation T_minus := (T_minus z t M).
Local Notation P_lam := (char_poly T).
Local Notation P_plus := (char_poly T_plus).
Local Notation P_minus := (char_poly T_minus).
Local Notation λ_n := (t * z).
Local Notation λ_s := (1 / (t * z)).
Local Notation λ_c := (t / z).
Local Notation λ_d := (z / t).

Lemma even_sign : (-1) ^+ M = 1 :> F. Proof. by rewrite exprM sqrr_sign. Qed.

(** (C.3): P[T](0) == det(-T) *)
Theorem C_3_1 : P_lam.[0] = \det (- T).
Proof. exact: at_zero. Qed.

(** (C.3): det(-T) == det(T) *)
Theorem C_3_2 : \det (- T) = \det T.
Proof. by rewrite -scaleN1r detZ even_sign mul1r. Qed.

Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1).

(** (C.3): det(T) == t *)
Theorem C_3_3 : \det T = t.
Proof. by rewrite (det_T (n := (n * 2).+1)) //= oddM andbF. Qed.

(** (I.20), with x for λ. *)
Definition Q x := grid 2 2 [:: [:: 2 * (plus t * plus z - plus x) / (minus t * minus z); -1];
                               [:: 1; 0]].

Lemma P_chi_by_Q x m : recurrent (chi_of z t (plus x) - 2) 1 (1 - dual t ^+ 2)
    (chi_of z t (plus x) - 2 - dual t / dual z - dual t * dual z) m.+1
  = (grid 1 2 [:: [:: 1 / dual z; - dual t]] *m Q x ^+ m.+1 *m grid 2 1 [:: [:: dual z]; [:: dual t]])
      0 0.
Proof.
not_zero z01; not_zero t01; set bra := grid 1 2 _; set ket := grid 2 1 _.
apply: (recurrentP (g := fun m => (bra *m Q x ^+ m *m ket) 0 0)) => // [||k].
- by rewrite mulmx1 !(mxE, big_ord_recl, big_ord0) /=; respell; field.
- by rewrite expr1 !(mxE, big_ord_recl, big_ord0) /chi_of /=; respell; field; nonzero.
rewrite !exprSr -!mulmxE !mulmxA; move: (bra *m _) => row.
by rewrite !(mxE, big_ord_recl, big_ord0) /chi_of /=; hide_entries; respell; field; nonzero.
Qed.

Ltac for_all_sizes :=
  not_zero z01; not_zero t01; move: n.+1 (ltn0Sn n) => N N0; closed_form F.

(** (D.7): P[T_plus](plus(lam_d)) P[T_plus](plus(lam_s)) == (minus(t) minus(z)/2)^(2 M) (1 -
    dual(t)^2)^2 (M minus(lam_d)/minus(z) + 1) (-M minus(lam_s)/minus(z) + 1) *)
Theorem D_7_3 : P_plus.[plus λ_s] * P_plus.[plus λ_d] =
  (1 - dual t ^+ 2) ^+ 2 * (minus t * minus z / 2) ^+ (2 * M)
  * (1 - M%:R * minus λ_s / minus z) * (1 + M%:R * minus λ_d / minus z).
Proof.
pose c := (1 - dual t ^+ 2) * (minus t * minus z / 2) ^+ M.
have -> : P_plus.[plus λ_s] = c * (1 - M%:R * minus λ_s / minus z) by rewrite {}/c; for_all_sizes.
have -> : P_plus.[plus λ_d] = c * (1 + M%:R * minus λ_d / minus z) by rewrite {}/c; for_all_sizes.
by rewrite (mulnC 2%N) (exprM _ M) -exprMn mulrACA mulrA.
Qed.

Hypothesis spectrum : eigenvalues z t λ.

(** (I.19b): Product(-plus(lam[mu]) + plus(lam), (mu, 1, M)) == (minus(t) minus(z)/2)^M
    entry([1/dual(z), -dual(t)] Q^M [dual(z); dual(t)], 1, 1) *)
Theorem I_19b x : \prod_μ (plus x - plus (λ μ)) = (minus t * minus z / 2) ^+ M *
  (grid 1 2 [:: [:: 1 / dual z; - dual t]] *m Q x ^+ M *m grid 2 1 [:: [:: dual z]; [:: dual t]]) 0 0.
Proof.
rewrite -(P_plus_product z01 t01 spectrum) P_plus_by_P_chi // P_chi_by_rows //.
by rewrite P_chi_by_Q exprNn even_sign [1 * _ ^+ _]mul1r.
Qed.

Lemma two_products x y :
  \prod_μ ((x - λ μ) * (y - λ μ) / (2 * (0 - λ μ))) = P_lam.[x] * P_lam.[y] / (2 ^+ M * t).
Proof.
rewrite prodf_div !big_split prodr_const card_ord /= -!(P_lam_product spectrum).
by rewrite C_3_1 C_3_2 C_3_3.
Qed.

(** (C.2): Product(-(-lam[mu] + 1/lam) (-lam[mu] + lam)/(2 lam[mu]), (mu, 1, M)) == P[T](1/lam)
    P[T](lam)/(2^M t) *)
Theorem C_2_3 x :
  \prod_μ ((x - λ μ) * (1 / x - λ μ) / (2 * (0 - λ μ))) = P_lam.[x] * P_lam.[1 / x] / (2 ^+ M * t).
Proof. exact: two_products. Qed.

(** (C.7): Product(-(-lam[mu] - 1/lam) (-lam[mu] + lam)/(2 lam[mu]), (mu, 1, M)) == P[T](-1/lam)
    P[T](lam)/(2^M t) *)
Theorem C_7_3 x : \prod_μ ((x - λ μ) * (- 1 / x - λ μ) / (2 * (0 - λ μ)))
  = P_lam.[x] * P_lam.[- 1 / x] / (2 ^+ M * t).
Proof. exact: two_products. Qed.

(** (D.1a): Product(lam[mu], (mu, 1, M)) == P[T](0) *)
Theorem D_1a_2 : \prod_μ λ μ = P_lam.[0].
Proof. by rewrite C_3_1 C_3_2 (D_1a_1 spectrum). Qed.

Lemma minus_one : minus 1 = 0 :> F. Proof. by rewrite /minus invr1 subrr mul0r. Qed.

(** (D.1b): det(T_minus) == Product(minus(lam[mu]), (mu, 1, M)) *)
Theorem D_1b_1 : \det T_minus = \prod_μ minus (λ μ).
Proof. by apply: det_product; rewrite -minus_one (C_7_1 z01 t01 spectrum) ?oner_neq0. Qed.

(** (D.1b): Product(minus(lam[mu]), (mu, 1, M)) == P[T_minus](0) *)
Theorem D_1b_2 : \prod_μ minus (λ μ) = P_minus.[0].
Proof. by rewrite -D_1b_1 at_zero det_negated even_sign mul1r. Qed.

(** (D.1b): P[T_minus](0) == (I minus(z)/(1 - dual(t)^2))^M (1 - dual(t)^2) *)
Theorem D_1b_3 : P_minus.[0] = (1 - dual t ^+ 2) * ('i * minus z / (1 - dual t ^+ 2)) ^+ M.
Proof.
rewrite -minus_one (C_7_1 z01 t01 spectrum) ?(C_7_2 z01 t01 spectrum) ?oner_neq0 // C_7_3 !divr1.
have -> : P_lam.[1] = (1 - dual t) * ((1 + plus t) * (1 - plus z)) ^+ n.+1 by for_all_sizes.
have -> : P_lam.[-1] = (1 - dual t) * ((1 + plus t) * (1 + plus z)) ^+ n.+1 by for_all_sizes.
not_zero z01; not_zero t01.
have ? : 1 - dual t ^+ 2 != 0 by rewrite -{1}(expr1n _ 2) subr_sqr mulf_neq0.
rewrite mulrACA -exprMn mulnC !exprM invfM mulrA (mulrAC _ _ t^-1) (mulrAC _ _ t^-1) -mulrA.
rewrite -expr_div_n; have i2 := Lowers _ _ (sqrCi F).
by congr (_ * _ ^+ _); reduce F.
Qed.

(** (D.1c): det(T_plus) == Product(plus(lam[mu]), (mu, 1, M)) *)
Theorem D_1c_1 : \det T_plus = \prod_μ plus (λ μ).
Proof. exact/det_product/(P_plus_product z01 t01 spectrum). Qed.

(** (D.1c): Product(plus(lam[mu]), (mu, 1, M)) == P[T_plus](0) *)
Theorem D_1c_2 : \prod_μ plus (λ μ) = P_plus.[0].
Proof. by rewrite -D_1c_1 at_zero -scaleN1r detZ even_sign mul1r. Qed.

(** (D.4a): Product(-lam[mu] + lam_n, (mu, 1, M)) == P[T](lam_n) *)
Theorem D_4a_1 : \prod_μ (λ_n - λ μ) = P_lam.[λ_n].
Proof. by rewrite (P_lam_product spectrum). Qed.

(** (D.4b): Product(-lam[mu] + lam_c, (mu, 1, M)) == P[T](lam_c) *)
Theorem D_4b_1 : \prod_μ (λ_c - λ μ) = P_lam.[λ_c].
Proof. by rewrite (P_lam_product spectrum). Qed.

(** (D.4c): Product(-lam[mu] + lam_s, (mu, 1, M)) == P[T](lam_s) *)
Theorem D_4c_1 : \prod_μ (λ_s - λ μ) = P_lam.[λ_s].
Proof. by rewrite (P_lam_product spectrum). Qed.

(** (D.4d): Product(-lam[mu] + lam_d, (mu, 1, M)) == P[T](lam_d) *)
Theorem D_4d_1 : \prod_μ (λ_d - λ μ) = P_lam.[λ_d].
Proof. by rewrite (P_lam_product spectrum). Qed.

(** (I.23) at u_μ. By (I.22b), ζ₋ is i sin φ. *)
Definition dispersion (ζ : 'I_M -> F) :=
  forall μ, ζ μ != 0 /\ plus (λ μ) + minus t * minus z * plus (ζ μ) = plus t * plus z.

Lemma dispersion_solvable : exists ζ, dispersion ζ.
Proof.
apply: (@fin_all_exists _ (fun=> F) (fun μ ζ => ζ != 0 /\ plus (λ μ) + _ * plus ζ = _)) => μ.
have [ζ ζ0 E] := plus_is_onto ((plus t * plus z - plus (λ μ)) / (minus t * minus z)).
by exists ζ; split; rewrite // E; field; rewrite !minus_neq0.
Qed.

(** (D.7): Product(-sin(phi[mu])^2 minus(t)^2 minus(z)^2, (mu, 1, M)) == Product((-plus(lam[mu]) +
    plus(lam_d)) (-plus(lam[mu]) + plus(lam_s)), (mu, 1, M)) *)
Theorem D_7_1 ζ : dispersion ζ -> \prod_μ (minus t * minus z * minus (ζ μ)) ^+ 2
  = \prod_μ ((plus λ_s - plus (λ μ)) * (plus λ_d - plus (λ μ))).
Proof.
move=> related; apply: eq_bigr => μ _; have [ζ0 /(canRL (addrK _)) ->] := related μ.
by not_zero z01; not_zero t01; move: (ζ μ) ζ0 => y y0; reduce F.
Qed.

(** (D.7): Product((-plus(lam[mu]) + plus(lam_d)) (-plus(lam[mu]) + plus(lam_s)), (mu, 1, M)) ==
    P[T_plus](plus(lam_d)) P[T_plus](plus(lam_s)) *)
Theorem D_7_2 : \prod_μ ((plus λ_s - plus (λ μ)) * (plus λ_d - plus (λ μ)))
  = P_plus.[plus λ_s] * P_plus.[plus λ_d].
Proof. by rewrite big_split !(P_plus_product z01 t01 spectrum). Qed.
End Products.
