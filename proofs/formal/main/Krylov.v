(** The minor is a Hankel determinant. From the centre u, the vectors C^j u do not reach the
    corners of C for j < M/2, so they are a unit triangular change of the basis E. *)

From Ising Require Import main.Prelude main.Mirror main.Transfer.
Local Open Scope ring_scope.

Section Krylov.
Variables (R : numFieldType) (z t : R) (n : nat).
Hypothesis n_gt0 : (0 < n)%N.
Local Notation M := n.+1.
Local Notation N := M.+1./2.
Local Notation C := (C z t M).
Local Notation E := (E R M).
Local Notation F := (F R M).

Definition centre i : R := ((i == n./2) || (i == M./2))%:R.

(** Entry i of C^j u. *)
Fixpoint spread (j i : nat) : R :=
  if j is j.+1 then before z t (spread j) i + 2 * spread j i + after z t n (spread j) i
  else centre i.

Definition u : 'cV[R]_M := table M 1 (fun i _ => centre i).

Lemma spreadE j : C ^+ j *m u = table M 1 (fun i _ => spread j i).
Proof. by elim: j => [|j IH]; rewrite ?mul1mx // exprS -mulmxE -mulmxA IH C_table. Qed.

Lemma spread_front j i : (j <= n./2)%N -> (M./2 + j <= i <= n)%N ->
  spread j i = (i == M./2 + j)%N%:R.
Proof.
elim: j i => [|j IH] i ? ?; first by congr (nat_of_bool _)%:R; arith.
have zero k : (M./2 + j < k <= n)%N -> spread j k = 0.
  by move=> ?; rewrite IH; decide_indices=> //; arith.
rewrite [LHS]/= /before /after (zero i); last arith.
rewrite (IH i.-1); [|arith|arith].
have -> : (i.-1 == M./2 + j)%N = (i == M./2 + j.+1)%N by arith.
rewrite ifN; last arith.
by case: ifP => ?; rewrite ?zero ?mulr0 ?addr0 //; arith.
Qed.

Lemma spread_symmetric j i : (j <= n./2)%N -> (i <= n)%N -> spread j (n - i) = spread j i.
Proof.
elim: j i => [|j IH] i lt_j le_i; first by congr (nat_of_bool _)%:R; arith.
have {}IH := IH _ (ltnW lt_j).
have last0 : spread j n = 0 by rewrite spread_front; decide_indices=> //; arith.
have first0 : spread j 0 = 0 by rewrite -IH // subn0.
have swap k : (k <= n)%N -> before z t (spread j) (n - k)%N = after z t n (spread j) k.
  move=> ?; rewrite /before /after; case: (k =P n) => [->|?].
    by rewrite subnn first0 last0 !mulr0.
  by decide_indices; rewrite -subnS IH //; arith.
by rewrite /= swap // -(swap (n - i)%N) ?leq_subr // subKn // IH //; ring.
Qed.

Definition krylov : 'M[R]_(M, N) := table M N (fun i j => spread j i).

Lemma krylov_symmetric : E *m (F *m krylov) = krylov.
Proof.
rewrite mulmxA EF S_plusE mirror_table; apply: eq_table => i j ? ?.
by rewrite subn1 [M.-1]/= spread_symmetric //; field.
Qed.

Lemma det_change : \det (F *m krylov) = 1.
Proof.
have -> : F *m krylov = table N N (fun i j => spread j (M./2 + i)).
  rewrite F_table; apply: eq_table => i j ? ?.
  rewrite (_ : N - 1 - i = n - (M./2 + i))%N ?spread_symmetric //; [by field | arith | arith].
rewrite -det_tr det_trig.
  by apply: big1 => -[i ?] _; rewrite !mxE spread_front ?eqxx // [nat_of_ord _]/=; arith.
apply/is_trig_mxP => -[i ?] [j ?]; rewrite !mxE ![nat_of_ord _]/= => ?.
by rewrite spread_front //; decide_indices=> //; arith.
Qed.

Theorem minor_as_hankel U : C *m U = U *m C ->
  \det (E^T *m U *m E) = \det (table N N (fun i j => (u^T *m (C ^+ (i + j) *m U) *m u) 0 0)).
Proof.
move=> commute; transitivity (\det (krylov^T *m U *m krylov)).
  rewrite -krylov_symmetric; move: (F *m krylov) det_change => X unit.
  rewrite trmx_mul mulmxA -2!(mulmxA X^T).
  by rewrite (det_mulmx _ X) (det_mulmx X^T) det_tr unit mulr1 mul1r.
congr (\det _); apply/matrixP => i j; rewrite [RHS]mxE.
have -> : u^T *m (C ^+ (i + j) *m U) *m u = (C ^+ i *m u)^T *m U *m (C ^+ j *m u).
  rewrite trmx_mul trmx_exp C_symmetric exprD -!mulmxA (mulmxA U); congr (_ *m (_ *m _)).
  by rewrite mulmxA mulmxE (commrX j (esym commute)).
rewrite !spreadE !mxE; apply: eq_bigr => k _; rewrite !mxE; congr (_ * _).
by apply: eq_bigr => l _; rewrite !mxE.
Qed.
End Krylov.
