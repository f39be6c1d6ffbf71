(** (III.20) to (III.22): the Hankel blocks, for all even M = N + N.

    The weights g_μ = exp(Lγ_μ − θ_μ + ψ_μ) may be any numbers. *)

From Ising Require Import main.Prelude main.Determinants main.Mirror.
From Ising Require Import lines.Continuants lines.Vandermonde.
Local Open Scope ring_scope.

(** The χ_μ are the roots of P_χ, and are distinct: otherwise D has no value. *)
Definition simple_roots (F : numFieldType) (z t : F) M (χ : 'I_M -> F) :=
  injective χ /\ forall μ, (P_chi z t M).[χ μ] = 0.

Lemma P_chi_factors (F : numFieldType) (z t : F) M (χ : 'I_M -> F) :
  simple_roots z t χ -> P_chi z t M = P_of χ.
Proof.
move=> [distinct zeros]; rewrite P_of_roots [LHS](@all_roots_prod_XsubC _ _ (map χ (enum 'I_M))).
- by rewrite (eqP (char_poly_monic _)) scale1r big_map big_enum.
- by rewrite size_char_poly size_map size_enum_ord.
- by apply/allP => _ /mapP [μ _ ->]; apply/eqP.
- by rewrite uniq_rootsE map_inj_uniq ?enum_uniq.
Qed.

Section Hankel.
Variables (F : numFieldType) (z t : F) (N : nat) (χ g : 'I_(N + N) -> F).
Local Notation M := (N + N)%N.
Local Notation P' μ := (P_chi z t M)^`().[χ μ].

(** Column j belongs to m = 2j + 1 − M. *)
Definition W : 'M[F]_M :=
  \matrix_(μ, j) if (j < N)%N then χ μ ^+ (N - 1 - j) else g μ * χ μ ^+ (j - N).
Definition D := diagonal (fun μ => dual t / minus z / P' μ).
Definition H_hat Δ : 'M[F]_N :=
  \matrix_(i, j) \sum_μ dual t / minus z * g μ ^+ Δ / P' μ * χ μ ^+ (i + j).

(** (III.22): det(transpose(W) D W) == det(D) det(W)^2 *)
Theorem III_22_1 : \det (W^T *m D *m W) = \det W ^+ 2 * \det D.
Proof. by rewrite !det_mulmx det_tr mulrAC. Qed.

Hypothesis roots : simple_roots z t χ.

(** (III.21): H_0 == 0 *)
Theorem III_21_text : H_hat 0 = 0.
Proof.
have [distinct _] := roots; apply/matrixP => -[i ?] [j ?]; rewrite !mxE /=.
transitivity (dual t / minus z * moment χ (i + j)).
  rewrite mulr_sumr (P_chi_factors roots); apply: eq_bigr => μ _.
  by rewrite mulr1 mulrAC [RHS]mulrA.
by rewrite first_moments //; [decide_indices; rewrite mulr0 | arith].
Qed.

Lemma WDW_by_blocks :
  W^T *m D *m W = block_mx (S N *m H_hat 0 *m S N) (S N *m H_hat 1) (H_hat 1 *m S N) (H_hat 2).
Proof.
pose moments Δ i j := \sum_μ dual t / minus z * g μ ^+ Δ / P' μ * χ μ ^+ (i + j).
have S_right (f : nat -> nat -> F) : table N N f *m S N = table N N (fun i j => f i (N - 1 - j)%N).
  apply/matrixP => i j; have /matrixP /(_ j i) := S_table N N (fun i j => f j i).
  by rewrite !mxE => <-; apply: eq_bigr => k _; rewrite !mxE mulrC (addnC k).
rewrite -![H_hat _]/(table N N (moments _)) !S_table !S_right mul_mx_diag.
apply/matrixP => r c; rewrite -[r]splitK -[c]splitK [LHS]mxE.
case: (split r) (split c) => i [] j;
  rewrite /= ?(block_mxEul, block_mxEur, block_mxEdl, block_mxEdr) mxE; apply: eq_bigr => μ _;
  rewrite !mxE /= ?ltn_ord ?ltnNge ?leq_addr ?addKn /= exprD;
  by move: (dual t / minus z) (P' μ)^-1 => ? ?; hide_powers; ring.
Qed.

(** (III.20): transpose(W) D W == [0, S H_1; H_1 S, H_2] *)
Theorem III_20 : W^T *m D *m W = block_mx 0 (S N *m H_hat 1) (H_hat 1 *m S N) (H_hat 2).
Proof. by rewrite WDW_by_blocks III_21_text mulmx0 mul0mx. Qed.

Lemma det_anti_triangular (A B E : 'M[F]_N) :
  \det (block_mx 0 A B E) = (-1) ^+ N * \det A * \det B.
Proof.
pose up : 'M[F]_M := block_mx 1%:M 1%:M 0 1%:M.
pose down : 'M[F]_M := block_mx 1%:M 0 (- 1%:M) 1%:M.
have : block_mx 0 A B E *m up *m down *m up = block_mx (- A) 0 (- E) B.
  rewrite !mulmx_block !(mulmxN, mulmx1, mulmx0, addr0, add0r) addNr opprD addNKr.
  by rewrite (addrC B) addKr.
move/(congr1 determinant); rewrite !det_mulmx det_ublock !det_lblock det1 !mulr1 => ->.
by rewrite -scaleN1r detZ.
Qed.

(** (III.22): det(transpose(W) D W) == (-1)^(M/2) det(H_1)^2 *)
Theorem III_22_ours : \det (W^T *m D *m W) = (-1) ^+ N * \det (H_hat 1) ^+ 2.
Proof.
rewrite III_20 det_anti_triangular -mulrA mulrC -(mulrC (\det (_ *m S N))) -det_mulmx.
by rewrite -mulmxA (mulmxA (S N)) S_squared mul1mx det_mulmx mulrC.
Qed.

(** (III.22), corrected: det(D) det(W)^2 == (-1)^(M/2) det(H_1)^2 *)
Theorem III_22_2 : \det W ^+ 2 * \det D = (-1) ^+ N * \det (H_hat 1) ^+ 2.
Proof. by rewrite -III_22_1 III_22_ours. Qed.
End Hankel.

Example two_simple_roots (F : numFieldType) :
  simple_roots (3 / 5) (3 / 7) (fun μ : 'I_(1 + 1) => if μ == ord0 then 8 / 5 else 41 / 10 : F).
Proof.
split.
  have differ : 8 / 5 != 41 / 10 :> F.
    by rewrite -subr_eq0 (_ : _ - _ = - (5%:R / 2%:R)) ?oppr_eq0 ?mulf_neq0 ?invr_eq0 ?pnatr_eq0 //;
      field.
  move=> [[|[|//]] ?] [[|[|//]] ?] /= same; apply: val_inj => //=;
    by rewrite same eqxx in differ.
move=> μ; rewrite char_polyE det2 !mxE /= /dual.
by case: ifP => _; rewrite !mulr1n !mulr0n; field.
Qed.
