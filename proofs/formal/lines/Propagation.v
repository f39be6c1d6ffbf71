(** (I.6) to (I.16): the transfer matrix and its block form, for all sizes M = n + 2. *)

From Ising Require Import lines.Entries main.Mirror main.Transfer.
Local Open Scope ring_scope.

Section Propagation.
Variables (F : numClosedFieldType) (z t : F) (n : nat).
Local Notation M := n.+2.
Local Notation T := (T z t M).
Local Notation T_plus := (T_plus z t M).
Local Notation T_minus := (T_minus z t M).
Local Notation S := (@S F M).
Local Notation S_plus := (@S_plus F M).
Local Notation S_minus := (@S_minus F M).

Definition dagger r c (A : 'M[F]_(r, c)) := (map_mx conjC A)^T.
Definition block_T := block_mx T_plus (- 'i *: T_minus) ('i *: T_minus) T_plus.
Definition wick : 'M[F]_(M + M) := block_mx 1%:M 0 0 'i%:M.
(** By the angle whose cosine is c and whose sine is s. For ±π/4 these are 1/√2 and ±1/√2. *)
Definition rotation c s : 'M[F]_(M + M) := block_mx c%:M s%:M (- s)%:M c%:M.
Definition root_half : F := (sqrtC 2%:R)^-1.
Definition e_o := root_half *: col_mx 1%:M ('i *: S).
Definition projectors := col_mx S_plus ('i *: S_minus).
Definition between_projectors L :=
  dagger projectors *m block_mx (T ^+ L) 0 0 (T ^- L) *m projectors.

Lemma root_half_squared : root_half * root_half = 2^-1.
Proof. by rewrite -invfM -expr2 sqrtCK. Qed.

Lemma conj_S : map_mx conjC S = S /\ S^T = S.
Proof.
split; apply/matrixP => i j; rewrite !mxE ?(addnC j) //.
by case: ifP; rewrite ?rmorph0 ?rmorph1.
Qed.

Lemma dagger_e_o : dagger e_o = root_half *: row_mx 1%:M (- 'i *: S).
Proof.
rewrite /dagger map_mxZ map_col_mx map_mxZ map_mx1 conj_S.1 /= conjCi.
rewrite geC0_conj ?invr_ge0 ?sqrtC_ge0 ?ler0n // linearZ /= tr_col_mx trmx1.
by rewrite [(_ *: S)^T]linearZ /= conj_S.2.
Qed.

Lemma dagger_projectors : dagger projectors = row_mx S_plus (- 'i *: S_minus).
Proof.
rewrite /dagger map_col_mx !map_mxZ map_mxB map_mxD map_mx1 conj_S.1 /= conjCi.
rewrite fmorphV rmorph_int -/S_plus -/S_minus tr_col_mx [(- 'i *: _)^T]linearZ /=.
by rewrite S_plusE S_minusE !mirror_symmetric.
Qed.

Lemma times_i r m c (A : 'M[F]_(r, m)) (B : 'M_(m, c)) : (- 'i *: A) *m ('i *: B) = A *m B.
Proof. by rewrite -scalemxAl -scalemxAr scalerA mulNr -expr2 sqrCi opprK scale1r. Qed.

(** (I.7b): [transpose(T_plus), transpose(T_minus)] == [T_plus, T_minus] *)
Theorem I_7b_text : T_plus^T = T_plus /\ T_minus^T = T_minus.
Proof.
split; first by rewrite linearD linearZ /= C_symmetric tr_scalar_mx.
by apply/matrixP => i j; rewrite !mxE (addnC j) orbC.
Qed.

(** (I.10): dagger(e_o) e_o == one *)
Theorem I_10 : dagger e_o *m e_o = 1%:M.
Proof.
rewrite dagger_e_o -scalemxAl -scalemxAr scalerA root_half_squared mul_row_col times_i.
by rewrite S_squared mulmx1; move: 1%:M => A; entrywise; field.
Qed.

(** (I.15b): dagger([S_plus; I S_minus]) [T^L, 0; 0, T^(-L)] [S_plus; I S_minus] == S_minus T^(-L)
    S_minus + S_plus T^L S_plus *)
Theorem I_15b_1 L :
  between_projectors L = S_plus *m T ^+ L *m S_plus + S_minus *m T ^- L *m S_minus.
Proof.
rewrite /between_projectors dagger_projectors mul_row_block !mulmx0 addr0 add0r mul_row_col.
by rewrite -(scalemxAl (- 'i)) times_i.
Qed.

(** (I.16): S_plus S_minus == 0 *)
Theorem I_16_text : S_plus *m S_minus = 0.
Proof. by rewrite S_plusE S_minusE mirrorM mulr0 mul0r /mirror !scale0r addr0. Qed.

Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1).

(** (I.8): T^(-1) == -T_minus + T_plus *)
Theorem I_8_3 : T^-1 = T_plus - T_minus.
Proof. exact: T_inverse. Qed.

(** (I.8): T_plus == (T^(-1) + T)/2 *)
Theorem I_8_1 : T_plus = 2^-1 *: (T + T^-1).
Proof. by rewrite I_8_3 /Statement.T; move: T_plus T_minus => A B; entrywise; field. Qed.

(** (I.8): T_minus == (-T^(-1) + T)/2 *)
Theorem I_8_2 : T_minus = 2^-1 *: (T - T^-1).
Proof. by rewrite I_8_3 /Statement.T; move: T_plus T_minus => A B; entrywise; field. Qed.

(** (I.9): R(pi/4) dagger(wick) block_T wick R(-pi/4) == [T, 0; 0, T^(-1)] *)
Theorem I_9 :
  rotation root_half root_half *m dagger wick *m block_T *m wick *m rotation root_half (- root_half)
  = block_mx T 0 0 T^-1.
Proof.
have half : 2 * root_half ^+ 2 = 1 by rewrite expr2 root_half_squared divff ?pnatr_eq0.
rewrite I_8_3 /Statement.T /block_T; move: T_plus T_minus root_half half => A B c half.
rewrite /dagger map_block_mx !map_scalar_mx map_mx0 /= rmorph1 conjCi tr_block_mx.
rewrite !tr_scalar_mx trmx0 !mulmx_block !mulmx0 !addr0 !add0r -!scalar_mxM.
rewrite !mul_scalar_mx !mul_mx_scalar.
by congr block_mx; entrywise; rewrite -[RHS]mul1r -[in RHS]half; ring: (sqrCi F).
Qed.

Lemma block_T_propagates L (X Y : 'M_M) :
  power block_T L *m col_mx (X + Y) ('i *: (X - Y))
  = col_mx (T ^+ L *m X + T ^- L *m Y) ('i *: (T ^+ L *m X - T ^- L *m Y)).
Proof.
rewrite -exprVn; elim: L => [|L IH]; first by rewrite !mul1mx.
rewrite [power _ _]iterS -mulmxA IH !exprS -!mulmxE -!mulmxA.
move: (T ^+ L *m X) (T^-1 ^+ L *m Y) => U V; rewrite I_8_3 /Statement.T /block_T.
move: T_plus T_minus => A B; rewrite mul_block_col times_i -scalemxAl -scalemxAr.
rewrite !(mulmxDl, mulmxDr, mulNmx, mulmxN); move: (A *m U) (A *m V) (B *m U) (B *m V) => ? ? ? ?.
by congr col_mx; entrywise; ring.
Qed.

(** (I.15a): dagger(e_o) block_T^L e_o == dagger([S_plus; I S_minus]) [T^L, 0; 0, T^(-L)] [S_plus; I
    S_minus] *)
Theorem I_15a L : dagger e_o *m power block_T L *m e_o = between_projectors L.
Proof.
have [one mirrored] : 1%:M = S_plus + S_minus /\ S = S_plus - S_minus.
  by rewrite /Statement.S_plus /Statement.S_minus; move: 1%:M S => A B; split; entrywise; field.
rewrite I_15b_1 dagger_e_o -!scalemxAl -scalemxAr scalerA root_half_squared -!mulmxA.
rewrite [in col_mx _ _]one [in col_mx _ _]mirrored block_T_propagates mul_row_col times_i.
move: (T ^+ L *m S_plus) (T ^- L *m S_minus) => U V.
rewrite mulmxBl (mulmxDl 1%:M) mulmxBr !mul1mx; move: (S *m U) (S *m V) => ? ?.
by entrywise; field.
Qed.
End Propagation.
