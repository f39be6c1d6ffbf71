(** The main theorem of A. Hucht, arXiv:2103.10776: definitions and statements, and no proof.

    Theorems.v proves each statement. Indices start at 0. In MathComp's notation:

      x ^+ n, x ^ k   a power by a natural number, by an integer
      x^-1, x ^- n    1/x and 1/x^n
      n.+1, n./2      n + 1, and n/2 rounded down;  (…)%N  is read in the natural numbers
      ==, ||, ~~      equals, or, not;  A -> B  if A then B;  'I_M  the indices 0 to M − 1
      k%:~R           the integer k as a number of the field
      'M[R]_M         the M × M matrices over R;  'cV[R]_M  the columns
      A *m B, c *: A  a product of matrices, a multiple of one;  c%:M  c times the unit matrix *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
Local Open Scope ring_scope.

(** * The spin sum *)

(** A state is L rows of M bits, so there are 2^(LM). [spin σ l m] is σ_(l,m) = ±1. *)
Notation state L M := (L.-tuple (M.-tuple bool)).
Definition spin {L M} (σ : state L M) (l m : nat) : int :=
  if nth false (nth [::] (map val σ) l) m then -1 else 1.

(** (I.1), where eh = exp K↔ and ev = exp K↕. *)
Definition Z {R : fieldType} (eh ev : R) (L M : nat) : R :=
  \sum_(σ : state L M)
     eh ^ (\sum_(l < L - 1) \sum_(m < M) spin σ l m * spin σ l.+1 m)
   * ev ^ (\sum_(l < L) \sum_(m < M - 1) spin σ l m * spin σ l m.+1).

(** The same sum in z and t alone, which needs no square root:
    P = (1 − z²)^((L−1)M/2) t^(L(M−1)/2) Z. *)
Definition P {R : fieldType} (z t : R) (L M : nat) : R :=
  \sum_(σ : state L M)
     (\prod_(l < L - 1) \prod_(m < M) (1 + z * (spin σ l m * spin σ l.+1 m)%:~R))
   * (\prod_(l < L) \prod_(m < M - 1) (if spin σ l m == spin σ l m.+1 then 1 else t)).

(** * The matrices *)

Section Accents.
Context {R : fieldType}.
Definition dual (a : R) := (1 - a) / (1 + a).       (* a* of (I.2) *)
Definition plus (a : R) := (a + a^-1) / 2.          (* a₊ of (I.3) *)
Definition minus (a : R) := (a - a^-1) / 2.         (* a₋ of (I.3) *)
Definition z_of (eh : R) := minus eh / plus eh.     (* (I.4): z = tanh K↔ *)
Definition t_of (ev : R) := ev ^- 2.                (* (I.4): t = exp(−2K↕) *)

Definition power {M} (A : 'M[R]_M) (n : nat) : 'M[R]_M := iter n (mulmx A) 1%:M.

(** (I.11) and (I.14). *)
Definition S M : 'M[R]_M := \matrix_(i, j) if (i + j + 1 == M)%N then 1 else 0.
Definition S_plus M := 2^-1 *: (1%:M + S M).
Definition S_minus M := 2^-1 *: (1%:M - S M).
End Accents.

Section Matrices.
Context {R : fieldType} (z t : R).

(** (I.7a), for M ≥ 2. *)
Definition C M : 'M[R]_M := \matrix_(i, j)
  if i == j :> nat then
    if i == 0%N :> nat then 2 + dual t / dual z
    else if i.+1 == M then 2 + dual t * dual z
    else 2
  else if (i.+1 == j) || (j.+1 == i) then 1
  else 0.
Definition T_plus M : 'M[R]_M :=
  - (minus t * minus z / 2) *: C M + (plus t * plus z + minus t * minus z)%:M.

(** (I.7b). The anti-diagonal is i + j + 1 = M. *)
Definition T_minus M : 'M[R]_M := - (minus t * minus z / 2) *: \matrix_(i, j)
  if (i + j + 1 == M)%N then
    if (i == 0%N :> nat) || (j == 0%N :> nat) then - (dual t)^-1 else - 2 * plus (dual t)
  else if (i + j + 2 == M)%N then dual z
  else if (i + j == M)%N then (dual z)^-1
  else 0.

(** (I.8) and (I.18). *)
Definition T M := T_plus M + T_minus M.
Definition P_chi M : {poly R} := char_poly (C M).

(** The moments h_n = ⟨first| C^(n−1) T^L |w⟩ and their Hankel matrix, of order ⌈M/2⌉, as
    ising_exact.matrices.H has them. [III_23b_statement] says that they are the paper's. *)
Definition w M : 'cV[R]_M := \col_m
  if odd M then (if odd m then - 2 * z * dual t / dual z else 2 * z)
  else if m == 0%N :> nat then - 2 * minus z
  else if m.+1 == M then - 2 * minus z - 2 * dual t
  else 2 * (t - z) * (1 + z) / (z * (1 + t)).
Definition e_first M : 'rV[R]_M := \row_m if m == 0%N :> nat then 1 else 0.
Definition h L M n : R := (e_first M *m power (C M) (n - 1) *m power (T M) L *m w M) 0 0.
Definition H L M : 'M[R]_(M.+1./2) := \matrix_(i, j) h L M (i + j + 1).
End Matrices.

(** * The statements

    A [realFieldType] is any ordered field, such as the reals. A [numFieldType] may also be
    complex; 0 < z < 1 then says that z is real. Nothing excludes T_c, where z = t. *)

(** Z_0² of (I.12), and what turns Z² into P². *)
Definition Z_0_squared {R : fieldType} (z : R) L M :=
  (1 - z ^+ 2) ^+ M * (2 / - minus z) ^+ (L * M).
Definition P_over_Z_squared {R : fieldType} (z t : R) L M :=
  (1 - z ^+ 2) ^+ ((L - 1) * M) * t ^+ (L * (M - 1)).

(** (I.13), for even and odd M, with 𝒯 of (I.6) and e_o of (I.10); the two 1/√2 make the 1/2. *)
Definition I_13_statement : Prop :=
  forall (R : numFieldType) (i eh ev : R) (L M : nat),
  i ^+ 2 = -1 -> 1 < eh -> 1 < ev -> (1 <= L)%N -> (2 <= M)%N ->
  let z := z_of eh in let t := t_of ev in
  let block_T := block_mx (T_plus z t M) (- i *: T_minus z t M)
                          (i *: T_minus z t M) (T_plus z t M) in
  let bra := row_mx 1%:M (- i *: S M) in
  let ket := col_mx 1%:M (i *: S M) in
  Z eh ev L M ^+ 2 = Z_0_squared z L M * \det (2^-1 *: (bra *m power block_T L *m ket)).

(** (I.13) in z and t alone, with its matrix in the real form (I.15b). *)
Definition I_13_in_z_t_statement : Prop :=
  forall (R : numFieldType) (z t : R) (L M : nat),
  0 < z < 1 -> 0 < t < 1 -> (1 <= L)%N -> (2 <= M)%N ->
  P z t L M ^+ 2 = P_over_Z_squared z t L M * Z_0_squared z L M *
    \det (S_plus M *m power (T z t M) L *m S_plus M
        + S_minus M *m power (invmx (T z t M)) L *m S_minus M).

(** (III.23a), Z = Z_1 det H, where t^(−L/2) = ev^L. *)
Definition III_23a_statement : Prop :=
  forall (R : realFieldType) (eh ev : R) (L M : nat),
  1 < eh -> 1 < ev -> (1 <= L)%N -> (2 <= M)%N -> ~~ odd M ->
  let z := z_of eh in let t := t_of ev in
  let Z_1 := ev ^+ L * z ^+ M./2 * (- 2 / minus z) ^+ (L * M./2) in
  Z eh ev L M = Z_1 * \det (H z t L M).

(** The same in z and t alone, so for fields without square roots too. *)
Definition III_23a_in_z_t_statement : Prop :=
  forall (R : realFieldType) (z t : R) (L M : nat),
  0 < z < 1 -> 0 < t < 1 -> (1 <= L)%N -> (2 <= M)%N -> ~~ odd M ->
  let P_1 := (1 - z ^+ 2) ^+ ((L - 1) * M./2) * t ^+ (L * (M./2 - 1))
           * z ^+ M./2 * (- 2 / minus z) ^+ (L * M./2) in
  P z t L M = P_1 * \det (H z t L M).

(** This project's form for odd M. Its Z_1 is z^((L−1)/2) (−2/z₋)^((L−1)M/2), which
    −2/z₋ = z (2 cosh K↔)² frees of roots. *)
Definition III_23a_odd_statement : Prop :=
  forall (R : realFieldType) (eh ev : R) (L M : nat),
  1 < eh -> 1 < ev -> (1 <= L)%N -> (2 <= M)%N -> odd M ->
  let z := z_of eh in let t := t_of ev in
  let Z_1 := z ^+ ((L - 1) * M.+1./2) * (2 * plus eh) ^+ ((L - 1) * M) in
  Z eh ev L M = Z_1 * \det (H z t L M).

Definition III_23a_odd_in_z_t_statement : Prop :=
  forall (R : realFieldType) (z t : R) (L M : nat),
  0 < z < 1 -> 0 < t < 1 -> (1 <= L)%N -> (2 <= M)%N -> odd M ->
  let P_1 := t ^+ (L * M./2) * z ^+ ((L - 1) * M.+1./2) * 2 ^+ ((L - 1) * M) in
  P z t L M = P_1 * \det (H z t L M).

(** The weight of (III.23b) is 2i t* exp(Lγ − θ + ψ) = λ^L r(λ). That step, by (III.7) and (A.8),
    is elliptic and not part of the statement. For odd M, r is this project's. *)
Definition r {R : fieldType} (z t : R) (M : nat) (λ : R) :=
  let λ_n := t * z in let λ_s := (t * z)^-1 in let λ_c := t / z in
  if odd M then 4 * minus t * dual t * λ / ((λ_s - λ) * (λ_c - λ))
  else 2 * dual t / z * (λ_n - λ) / (λ_c - λ).

(** λ is the eigenvalue of T that belongs to χ by (III.4). *)
Definition belongs {R : fieldType} (z t : R) (M : nat) (λ χ : R) : Prop :=
  eigenvalue (T z t M) λ /\
  χ = 2 / (minus t * minus z) * (plus t * plus z + minus t * minus z - plus λ).

(** (III.23b), for even and odd M. If the χ_μ are M distinct roots of P_χ, then each has its λ_μ,
    and h_n is the sum over μ. p^`() is the derivative of p, and p.[x] its value. *)
Definition III_23b_statement : Prop :=
  forall (R : numFieldType) (z t : R) (L M : nat) (χ : 'I_M -> R),
  0 < z < 1 -> 0 < t < 1 -> (2 <= M)%N ->
  injective χ -> (forall μ, (P_chi z t M).[χ μ] = 0) ->
  (forall μ, exists λ, belongs z t M λ (χ μ)) /\
  forall λ : 'I_M -> R, (forall μ, belongs z t M (λ μ) (χ μ)) ->
  forall n, (1 <= n)%N ->
  h z t L M n = \sum_μ λ μ ^+ L * r z t M (λ μ) / (P_chi z t M)^`().[χ μ] * χ μ ^+ (n - 1).

(** Such χ_μ exist for every M among the complex numbers, or in any [numClosedFieldType]. *)
Definition distinct_roots_statement : Prop :=
  forall (R : numClosedFieldType) (z t : R) (M : nat),
  0 < z < 1 -> 0 < t < 1 -> (2 <= M)%N ->
  exists χ : 'I_M -> R, injective χ /\ forall μ, (P_chi z t M).[χ μ] = 0.
