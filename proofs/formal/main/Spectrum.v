(** (III.23b): the moments as a sum over the eigenvalues, by Lagrange's interpolation. *)

From Ising Require Import main.Prelude main.Transfer main.Boundary main.Eigenvectors.
Local Open Scope ring_scope.

Section Lagrange.
Variables (R : fieldType) (n : nat) (χ : 'I_n.+1 -> R).
Hypothesis distinct : injective χ.

Definition others μ := \prod_(ν | ν != μ) ('X - (χ ν)%:P).

Lemma others_at μ ν : ((others μ).[χ ν] == 0) = (ν != μ).
Proof.
rewrite horner_prod; apply/prodf_eq0/idP => [[κ]|]; last by exists ν; rewrite ?hornerXsubC ?subrr.
by rewrite hornerXsubC subr_eq0 => + /eqP/distinct ->.
Qed.

Lemma size_others μ : size (others μ) = n.+1.
Proof. by rewrite /others -big_enum size_prod_XsubC -cardE cardC1 card_ord. Qed.

Lemma nodes_uniq : uniq (codom χ).
Proof. by rewrite map_inj_uniq ?enum_uniq. Qed.

Lemma lagrange : \sum_μ (others μ).[χ μ]^-1 *: others μ = 1.
Proof.
apply/subr0_eq/(roots_geq_poly_eq0 _ nodes_uniq).
  apply/allP => _ /codomP[ν ->]; rewrite rootE hornerD hornerN hornerC horner_sum (bigD1 ν) //=.
  rewrite hornerZ mulVf ?others_at ?eqxx // big1 ?addr0 ?subrr // => μ.
  by rewrite eq_sym -others_at hornerZ => /eqP->; rewrite mulr0.
rewrite size_codom card_ord (leq_trans (size_add _ _)) // geq_max size_opp size_poly1 andbT.
apply: leq_trans (size_sum _ _ _) _; apply/bigmax_leqP => μ _.
by rewrite (leq_trans (size_scale_leq _ _)) ?size_others.
Qed.

Lemma char_poly_factors (A : 'M_n.+1) μ :
  (forall ν, (char_poly A).[χ ν] = 0) -> char_poly A = others μ * ('X - (χ μ)%:P).
Proof.
move=> roots; rewrite [LHS](@all_roots_prod_XsubC _ _ (codom χ)) ?uniq_rootsE ?nodes_uniq //.
- by rewrite (monicP (char_poly_monic A)) scale1r big_image (bigD1 μ) // mulrC.
- by rewrite size_char_poly size_codom card_ord.
- by apply/allP => _ /codomP[ν ->]; apply/rootP.
Qed.
End Lagrange.

Theorem sum_over_eigenvalues : III_23b_statement.
Proof.
move=> R z t L [//|n] χ z01 t01 n_gt0 distinct roots.
have factor μ : P_chi z t n.+1 = _ := char_poly_factors distinct μ roots.
pose x μ := eigenvector z t n (others χ μ).
have eigen μ := eigenvector_of_factor n_gt0 (factor μ).
split=> [μ|λ belong k _].
  by have [xC last1] := eigen μ; exact: (belongs_exists z01 t01 n_gt0 xC last1).
rewrite /h !powerE; have -> : e_first n.+1 = \sum_μ (others χ μ).[χ μ]^-1 *: x μ.
  rewrite -[LHS]mulmx1 -[1%:M](rmorph1 [rmorphism of horner_mx (C z t n.+1)]) /=.
  rewrite -(lagrange distinct) linear_sum mulmx_sumr.
  by apply: eq_bigr => μ _; rewrite linearZ -scalemxAr.
rewrite !mulmx_suml summxE; apply: eq_bigr => μ _; have [xC last1] := eigen μ.
have xT := belongs_eigenvector z01 t01 n_gt0 xC last1 (belong μ).
rewrite -scalemxAl (eigen_exp _ xC) scalerA -scalemxAl (eigen_exp _ xT) scalerA -scalemxAl mxE.
rewrite (weight z01 t01 n_gt0 last1 xT) (factor μ) derivM derivXsubC mulr1 hornerD hornerM.
by rewrite hornerXsubC subrr mulr0 add0r; move: (_^-1) => c; hide_powers; ring.
Qed.
