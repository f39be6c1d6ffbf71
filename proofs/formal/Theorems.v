(** Each statement of Statement.v is a theorem, and its hypotheses can be met.

    The proofs are in main/, in this order:

      Transfer                   T = A^(1/2) B A^(1/2); its inverse and determinant; C T = T C
      Rows, Spinors, Gaussian    the spin sum bond by bond, with an invariant
      Kaufman                    its square is a determinant of order M, (I.13)
      Minor                      it is itself a minor of T^L, of order ⌈M/2⌉
      Krylov, Moments, Hankel    that minor is det H, (III.23a)
      Couplings                  from z and t back to (I.1)
      Boundary, Eigenvectors,
      Spectrum, Roots            the moments as a sum over μ, (III.23b)

    Prelude, Determinants and Mirror hold their tools. *)

From Ising Require Import main.Prelude.
From Ising Require main.Transfer main.Hankel main.Couplings main.Spectrum main.Roots.
From mathcomp Require Import algC.
Unset Implicit Arguments.
Local Open Scope ring_scope.

Theorem I_13 : I_13_statement.
Proof. exact Couplings.square. Qed.

(** That statement does not ask for an even M. *)
Theorem I_13_odd_1 : I_13_statement.
Proof. exact I_13. Qed.

Theorem I_13_in_z_t : I_13_in_z_t_statement.
Proof. exact Couplings.square_in_z_t. Qed.

Theorem III_23a : III_23a_statement.
Proof. exact Couplings.hankel_even_in_couplings. Qed.

Theorem III_23a_in_z_t : III_23a_in_z_t_statement.
Proof. exact Hankel.hankel_even. Qed.

Theorem III_23a_odd : III_23a_odd_statement.
Proof. exact Couplings.hankel_odd_in_couplings. Qed.

Theorem III_23a_odd_in_z_t : III_23a_odd_in_z_t_statement.
Proof. exact Hankel.hankel_odd. Qed.

Theorem III_23b : III_23b_statement.
Proof. exact Spectrum.sum_over_eigenvalues. Qed.

Theorem distinct_roots : distinct_roots_statement.
Proof. exact Roots.roots_are_distinct. Qed.

Theorem D_1a_odd (R : numFieldType) (z t : R) (M : nat) :
  0 < z < 1 -> 0 < t < 1 -> (2 <= M)%N -> odd M -> \det (T z t M) = z^-1.
Proof. by case: M => // n z01 t01 n_gt0 parity; rewrite Transfer.det_T // parity. Qed.

(** * Instances

    Each applies a theorem to numbers, and so meets all its hypotheses. z = t = 1/2 is at T_c.
    [rat] is the field of the rational numbers, and [algC] that of the algebraic ones. *)

Local Notation Q := [realFieldType of rat].
Local Notation A := [numClosedFieldType of algC].

Lemma two_gt1 {R : numFieldType} : 1 < 2 :> R.
Proof. by rewrite ltr1n. Qed.

Lemma half_in_range {R : numFieldType} : 0 < (2^-1 : R) < 1.
Proof. by rewrite invr_gt0 invf_lt1 ?two_gt1 ltr0n. Qed.

Definition I_13_instance := I_13 A 'i 2 2 3%N 4%N (sqrCi A) two_gt1 two_gt1 isT isT.
Definition I_13_in_z_t_instance := I_13_in_z_t Q _ _ 3%N 4%N half_in_range half_in_range isT isT.
Definition III_23a_instance := III_23a Q 2 2 3%N 4%N two_gt1 two_gt1 isT isT isT.
Definition III_23a_in_z_t_instance :=
  III_23a_in_z_t Q _ _ 3%N 4%N half_in_range half_in_range isT isT isT.
Definition III_23a_odd_instance := III_23a_odd Q 2 2 3%N 5%N two_gt1 two_gt1 isT isT isT.
Definition III_23a_odd_in_z_t_instance :=
  III_23a_odd_in_z_t Q _ _ 3%N 5%N half_in_range half_in_range isT isT isT.
Definition D_1a_odd_instance := D_1a_odd Q _ _ 5%N half_in_range half_in_range isT isT.

(** For every M, even or odd, there are χ_μ and λ_μ as (III.23b) needs them. *)
Example III_23b_instance (M : nat) (z : A := 2^-1) : (2 <= M)%N ->
  exists χ λ : 'I_M -> A,
  [/\ injective χ, forall μ, (P_chi z z M).[χ μ] = 0 & forall μ, belongs z z M (λ μ) (χ μ)].
Proof.
move=> M_gt1; have [χ [distinct roots]] := distinct_roots A z z M half_in_range half_in_range M_gt1.
have [/fin_all_exists[λ ?] _] :=
  III_23b A z z 1%N M χ half_in_range half_in_range M_gt1 distinct roots.
by exists χ, λ.
Qed.
