(** (III.3) and (III.16) to (III.19): polynomials with given roots, and the Vandermonde
    factorization of a Hankel matrix, for any numbers x_μ. *)

From Ising Require Import lines.Entries main.Mirror.
Local Open Scope ring_scope.

Section Nodes.
Variables (F : numFieldType) (M : nat).
Implicit Types x a : 'I_M -> F.

Definition diagonal x := diag_mx (\row_μ x μ).
Definition P_of x := char_poly (diagonal x).
Definition V_x x : 'M[F]_M := \matrix_(μ, j) x μ ^+ j.
Definition D_x x := diagonal (fun μ => 1 / (P_of x)^`().[x μ]).
Definition bezoutian x : 'M[F]_M := \matrix_(i, j) (P_of x)`_(i + j + 1).
Definition H_x x := invmx (bezoutian x).
(** The b~ of (III.19) are [moment x (n − 1)]. *)
Definition moment x n := \sum_μ x μ ^+ n / (P_of x)^`().[x μ].

Lemma P_of_roots x : P_of x = \prod_μ ('X - (x μ)%:P).
Proof.
by rewrite /P_of char_poly_trig ?diag_mx_is_trig //; apply: eq_bigr => μ _; rewrite !mxE eqxx.
Qed.

Lemma size_P_of x : size (P_of x) = M.+1. Proof. exact: size_char_poly. Qed.

(** (III.16): P[Diagonal(x[mu], (mu, 1, M))](x) == Product(x - x[mu], (mu, 1, M)) *)
Theorem III_16_1 x y : (P_of x).[y] = \prod_μ (y - x μ).
Proof. by rewrite P_of_roots horner_prod; apply: eq_bigr => μ _; rewrite hornerXsubC. Qed.

(** (III.16): Product(x - x[mu], (mu, 1, M)) == Sum(x^n coefficient(Diagonal(x[mu], (mu, 1, M)), n),
    (n, 0, M)) *)
Theorem III_16_2 x y : \prod_μ (y - x μ) = \sum_(n < M.+1) (P_of x)`_n * y ^+ n.
Proof. by rewrite -III_16_1 horner_coef size_P_of. Qed.

(** (III.16): coefficient(Diagonal(x[mu], (mu, 1, M)), M) == 1 *)
Theorem III_16_text x : (P_of x)`_M = 1.
Proof. by have /eqP := char_poly_monic (diagonal x); rewrite lead_coefE size_P_of. Qed.

(** (III.3): P[Diagonal(b + c a[mu], (mu, 1, M))](b + c x) == Product(c x - c a[mu], (mu, 1, M)) *)
Theorem III_3_1 a b c y : (P_of (fun μ => c * a μ + b)).[c * y + b] = \prod_μ (c * y - c * a μ).
Proof. by rewrite III_16_1; apply: eq_bigr => μ _; ring. Qed.

(** (III.3): Product(c x - c a[mu], (mu, 1, M)) == c^M P[Diagonal(a[mu], (mu, 1, M))](x) *)
Theorem III_3_2 a c y : \prod_μ (c * y - c * a μ) = c ^+ M * (P_of a).[y].
Proof.
rewrite III_16_1 -[M in c ^+ M]card_ord -prodr_const -big_split /=.
by apply: eq_bigr => μ _; rewrite mulrBr.
Qed.

Definition without_root x ν := \prod_(μ | μ != ν) ('X - (x μ)%:P).

Lemma P_of_split x ν : P_of x = without_root x ν * ('X - (x ν)%:P).
Proof. by rewrite P_of_roots (bigD1 ν) //= mulrC. Qed.

Lemma without_rootE x ν y : (without_root x ν).[y] = \prod_(μ | μ != ν) (y - x μ).
Proof. by rewrite horner_prod; apply: eq_bigr => μ _; rewrite hornerXsubC. Qed.

Lemma slope x ν : (P_of x)^`().[x ν] = (without_root x ν).[x ν].
Proof.
by rewrite (P_of_split x ν) derivM derivXsubC mulr1 hornerD hornerM hornerXsubC subrr mulr0 add0r.
Qed.

Lemma size_without_root x ν : (size (without_root x ν) <= M)%N.
Proof.
have q0 : without_root x ν != 0 by apply/monic_neq0/monic_prod_XsubC.
have := size_P_of x; rewrite (P_of_split x ν) size_Mmonic ?monicXsubC // size_XsubC addn2.
by case=> ->.
Qed.

(** Horner's scheme: the Bezoutian divides P by each of its linear factors. *)
Lemma bezoutian_divides x : bezoutian x *m (V_x x)^T = \matrix_(i, ν) (without_root x ν)`_i.
Proof.
apply/matrixP => i ν; rewrite !mxE; set q := without_root x ν.
pose f j := - q`_(i + j) * x ν ^+ j.
have -> : q`_i = f M - f 0%N.
  by rewrite /f addn0 (@nth_default _ _ _ (i + M)) ?(leq_trans (size_without_root _ _)) ?leq_addl //;
    move: (x ν ^+ M) => y; ring.
rewrite -telescope_sumr // big_mkord; apply: eq_bigr => j _.
rewrite !mxE (P_of_split x ν) -/q mulrBr coefB coefMX coefMC addn1 /f addnS exprS /=.
by move: (x ν ^+ j) => y; ring.
Qed.

Variable x : 'I_M -> F.
Hypothesis distinct : injective x.

Lemma slope_neq0 ν : (P_of x)^`().[x ν] != 0.
Proof.
by rewrite slope without_rootE; apply/prodf_neq0 => μ; rewrite subr_eq0 (inj_eq distinct) eq_sym.
Qed.

Lemma moments_invert : (V_x x)^T *m D_x x *m V_x x *m bezoutian x = 1%:M.
Proof.
rewrite -!mulmxA; apply: mulmx1C; rewrite -!mulmxA bezoutian_divides.
apply/matrixP => μ ν; rewrite mul_diag_mx !mxE.
under eq_bigr do rewrite !mxE mulrC.
rewrite -horner_coef_wide ?size_without_root //; case: eqVneq => [<-|other].
  by rewrite -slope div1r mulVf ?slope_neq0.
by rewrite without_rootE (bigD1 μ) //= subrr mul0r mulr0.
Qed.

(** (III.18): transpose(V_x) D_x V_x == H_x *)
Theorem III_18_1 : (V_x x)^T *m D_x x *m V_x x = H_x x.
Proof.
by have [_ unit] := mulmx1_unit moments_invert; rewrite -[RHS]mul1mx -moments_invert mulmxK.
Qed.

Lemma H_x_moments : H_x x = \matrix_(i, j) moment x (i + j).
Proof.
rewrite -III_18_1 mul_mx_diag; apply/matrixP => i j; rewrite !mxE; apply: eq_bigr => μ _.
by rewrite !mxE exprD div1r mulrAC.
Qed.

(** Lagrange: the moments vanish up to the anti-diagonal, which is 1. *)
Lemma first_moments n : (n < M)%N -> moment x n = (n.+1 == M)%:R.
Proof.
move=> inside; have [first last] : (0 < M)%N /\ (M.-1 < M)%N by arith.
have /matrixP /(_ (Ordinal last) (Ordinal inside)) := mulmx1C moments_invert.
rewrite III_18_1 H_x_moments !mxE (bigD1 (Ordinal first)) //= big1 => [|[j ?]]; last first.
  by rewrite -val_eqE !mxE /= => ?; rewrite nth_default ?mul0r // size_P_of; arith.
rewrite !mxE /= addn0 addn1 prednK // III_16_text mul1r addr0 -val_eqE /= => ->.
by congr (nat_of_bool _)%:R; arith.
Qed.

(** (III.18), corrected: det(D_x) det(V_x)^2 == (-1)^(M/2) *)
Theorem III_18_2 : \det (V_x x) ^+ 2 * \det (D_x x) = (-1) ^+ M./2.
Proof.
have det_S : \det (@S F M) = (-1) ^+ M./2.
  have -> : S M = mirror M 1 (-1 : F) by apply/matrixP => i j; rewrite !mxE; field.
  by rewrite det_mirror ?oppr_eq0 ?oner_neq0 // expr1n mul1r.
have : \det (S M *m H_x x) = 1.
  rewrite H_x_moments (S_table M M (fun i j => moment x (i + j))) -det_tr det_trig.
    by rewrite big1 // => -[i ?] _; rewrite !mxE /= first_moments; decide_indices || arith.
  apply/is_trig_mxP => -[i ?] [j ?] /= ?.
  by rewrite !mxE /= first_moments; decide_indices || arith.
rewrite -III_18_1 !det_mulmx det_tr det_S => /(canRL (signrMK _)).
by rewrite mulr1 mulrAC.
Qed.
End Nodes.

Section Four.
Variables (F : numFieldType) (x : 'I_4 -> F).
Local Notation b n := (P_of x)`_n.
Local Notation b' n := (moment x n.-1).

(** (III.19): at(H_x^(-1), M, 4) == at([coefficient(Diagonal(x[mu], (mu, 1, M)), 1),
    coefficient(Diagonal(x[mu], (mu, 1, M)), 2), coefficient(Diagonal(x[mu], (mu, 1, M)), 3), 1;
    coefficient(Diagonal(x[mu], (mu, 1, M)), 2), coefficient(Diagonal(x[mu], (mu, 1, M)), 3), 1, 0;
    coefficient(Diagonal(x[mu], (mu, 1, M)), 3), 1, 0, 0; 1, 0, 0, 0], M, 4) *)
Theorem III_19_1 : invmx (H_x x) = grid 4 4
  [:: [:: b 1; b 2; b 3; 1]; [:: b 2; b 3; 1; 0]; [:: b 3; 1; 0; 0]; [:: 1; 0; 0; 0]].
Proof.
rewrite invmxK; apply/matrixP => i j; rewrite !mxE.
case: i j => -[|[|[|[|//]]]] ? [[|[|[|[|//]]]] ?] //=;
  by rewrite ?III_16_text // nth_default ?size_P_of.
Qed.

(** (III.19): at(H_x, M, 4) == at([0, 0, 0, 1; 0, 0, 1, b~5; 0, 1, b~5, b~6; 1, b~5, b~6, b~7], M,
    4) *)
Theorem III_19_2 : injective x -> H_x x = grid 4 4
  [:: [:: 0; 0; 0; 1]; [:: 0; 0; 1; b' 5]; [:: 0; 1; b' 5; b' 6]; [:: 1; b' 5; b' 6; b' 7]].
Proof.
move=> distinct; rewrite H_x_moments //; apply/matrixP => i j; rewrite !mxE.
by case: i j => -[|[|[|[|//]]]] ? [[|[|[|[|//]]]] ?] //=; rewrite first_moments.
Qed.
End Four.

Example distinct_nodes (F : numFieldType) M : injective (fun μ : 'I_M => μ%:R : F).
Proof. by move=> μ ν /eqP; rewrite eqr_nat => /eqP /val_inj. Qed.
