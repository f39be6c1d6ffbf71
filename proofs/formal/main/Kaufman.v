(** Kaufman's theorem on the rectangle: the square of the spin sum is a determinant. *)

From Ising Require Import main.Prelude main.Mirror main.Transfer main.Rows main.Gaussian.
Local Open Scope ring_scope.

Section Kaufman.
Variables (R : numFieldType) (z t : R) (n : nat).
Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1) (n_gt0 : (0 < n)%N).
Local Notation M := n.+1.
Local Notation T := (T z t M).
Local Notation S_plus := (@S_plus R M).
Local Notation S_minus := (@S_minus R M).
Implicit Types α β : nat -> nat -> R.

(** The reflection parts the 2M operators into two sets of M, which no bond mixes. *)
Definition backward α β := table M M (fun m k => α m k + β (n - m)%N k).
Definition forward α β := table M M (fun m k => α m k - β (n - m)%N k).

Lemma by_halves α β :
  table M M (fun m k => α m k - β m k) = S_plus *m forward α β + S_minus *m backward α β.
Proof.
rewrite S_plusE S_minusE !mirror_table add_table; apply: eq_table => i j ? _.
by rewrite subn1 /= subKn //; field.
Qed.

Lemma rows_gaussian L : exists α β,
  [/\ gaussian (@rows R M z t L) α β (((4 * z) ^+ M * t ^+ n) ^+ L * (2 ^+ M) ^+ 2),
      forward α β = (B n t *m mirror M z^-1 z) ^+ L *m S_plus
    & backward α β = (B n t^-1 *m mirror M z z^-1) ^+ L *m S_minus].
Proof.
have [z0 _ _] := weight_regular z01; have [t0 _ _] := weight_regular t01.
elim: L => [|L [α [β [invariant forwardE backwardE]]]].
  do 2 eexists; rewrite !expr0 mul1r !mul1mx; split; first exact: gaussian_free.
    by apply/matrixP => -[i ?] [j ?]; rewrite !mxE -val_eqE /=; split_indices; field.
  by apply/matrixP => -[i ?] [j ?]; rewrite !mxE -val_eqE /=; split_indices; field.
have /andP[t_gt0 _] := t01.
have := gaussian_within t_gt0 (ltnSn n) (gaussian_between z01 invariant).
rewrite !(exprS _ L) -!mulmxE -!mulmxA -forwardE -backwardE /rows iterS subn1 [M.-1]/=.
rewrite (mulrA (t ^+ n)) (mulrC (t ^+ n)) (mulrA (_ * t ^+ n)) => next.
do 2 eexists; split; first exact: next.
all: clear next invariant forwardE backwardE.
all: rewrite mirror_table B_table; apply: eq_table => -[|i] j lt_i _; rewrite /plus /minus ?invrK.
all: rewrite !subn1 [M.-1]/= ?subn0 ?subSS ?subnn; decide_indices; rewrite /= ?subn0 ?subnn.
all: by rewrite ?(@subnSK i n lt_i) ?(@subKn i.+1 n lt_i) ?(@subKn i n (ltnW lt_i)); field; nonzero.
Qed.

(** With A for A^(1/2), this turns the rows' product (B A A)^L into T^L. *)
Lemma sandwich c (A X : 'M[R]_M) L :
  A *m (X *m (c *: (A *m A))) ^+ L = (c *: (A *m X *m A)) ^+ L *m A.
Proof.
elim: L => [|L IH]; first by rewrite !expr0 mulmx1 mul1mx.
rewrite !exprSr -!mulmxE mulmxA IH -!mulmxA; congr (_ *m _).
by rewrite -!scalemxAr -scalemxAl !mulmxA.
Qed.

Lemma forward_by_T L :
  S_plus *m ((B n t *m mirror M z^-1 z) ^+ L *m S_plus) = S_plus *m T ^+ L *m S_plus.
Proof.
have [z0 _ _] := weight_regular z01.
have -> : mirror M z^-1 z = z^-1 *: (mirror M 1 z *m mirror M 1 z).
  by rewrite mirrorM mirrorZ !mulr1 mulKf.
have {1}-> : S_plus = S_plus *m mirror M 1 z by rewrite S_plusE mirrorM mulr1 mul0r.
rewrite mulmxA -(mulmxA S_plus) sandwich -T_factors // -!mulmxA.
by rewrite [in mirror M 1 z *m _]S_plusE mirrorM mulr1 mulr0 -S_plusE.
Qed.

Lemma backward_by_T L :
  S_minus *m ((B n t^-1 *m mirror M z z^-1) ^+ L *m S_minus) = S_minus *m invmx T ^+ L *m S_minus.
Proof.
have [z0 _ _] := weight_regular z01.
have -> : mirror M z z^-1 = z *: (mirror M 1 z^-1 *m mirror M 1 z^-1).
  by rewrite mirrorM mirrorZ !mulr1 mulVKf.
have {1}-> : S_minus = (z *: S_minus) *m mirror M 1 z^-1.
  by rewrite S_minusE mirrorZ mirrorM mulr0 mul0r mulr1 divff.
rewrite mulmxA -(mulmxA (z *: _)) sandwich -T_inverse_factors // -T_inverse // -!mulmxA.
rewrite -scalemxAl 2!scalemxAr [in mirror M 1 _ *m _]S_minusE mirrorM mirrorZ.
by rewrite !mulr0 mulr1 divff // -S_minusE.
Qed.

Theorem kaufman L : (0 < L)%N ->
  P z t L M ^+ 2 = ((4 * z) ^+ M * t ^+ n) ^+ L *
    \det (S_plus *m T ^+ L *m S_plus + S_minus *m invmx T ^+ L *m S_minus).
Proof.
move=> L_gt0; have [α [β [[_ _ square] forwardE backwardE]]] := rows_gaussian L.
apply: (@mulfI _ ((2 ^+ M) ^+ 2)); first by rewrite !expf_neq0 ?pnatr_eq0.
rewrite -exprMn -sum_rows // square by_halves forwardE backwardE forward_by_T backward_by_T.
by rewrite -mulrA mulrCA.
Qed.
End Kaufman.
