(** Fractions of polynomials, reduced by rules such as cn² → 1 − sn², as the exact judge reduces
    them. The polynomials and their rewriting are those of Coq's [ring]. Numerators and
    denominators stay factored, so that equal factors cancel. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From Coq Require Import ZArith Ring Ring_polynom.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ssrZ ring.
Import GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

Definition rule := (Z * Mon * Pol Z)%type.
Definition factors := seq (Pol Z).
Definition fraction := (factors * factors)%type.

Definition reduced (rules : seq rule) p :=
  PNSubstL Z0 (Zpos 1) Z.add Z.mul Z.eqb (triv_div Z0 (Zpos 1) Z.eqb) p rules 200 200.
Definition expanded rules : factors -> Pol Z :=
  foldr (fun p q => reduced rules (Pmul Z0 (Zpos 1) Z.add Z.mul Z.eqb p q)) (Pc (Zpos 1)).

Fixpoint without (p : Pol Z) (a : factors) : option factors :=
  if a is q :: a' then if Peq Z.eqb p q then Some a' else omap (cons q) (without p a') else None.

(** The common factors, and what is left of each list. *)
Fixpoint common (a b : factors) : factors * (factors * factors) :=
  if a is p :: a' then
    if without p b is Some b' then let: (c, rest) := common a' b' in (p :: c, rest)
    else let: (c, (a1, b1)) := common a' b in (c, (p :: a1, b1))
  else ([::], ([::], b)).

Definition whole n : fraction := ([:: Pc n], [::]).
Definition times (f g : fraction) : fraction := (common (f.1 ++ g.1) (f.2 ++ g.2)).2.
Definition negated (f : fraction) : fraction := (Pc (Zneg 1) :: f.1, f.2).
Definition inverted (f : fraction) : fraction := (f.2, f.1).
Definition raised (f : fraction) n : fraction := iter n (times f) ([::], [::]).
Definition added rules (f g : fraction) : fraction :=
  let: (c, (d, e)) := common f.2 g.2 in
  let: (b, (p, q)) := common (f.1 ++ e) (g.1 ++ d) in
  (common (Padd Z0 Z.add Z.eqb (expanded rules p) (expanded rules q) :: b) (c ++ d ++ e)).2.

(** Adds "f → g", if f is a monomial and g a polynomial. *)
Definition with_rule (f g : fraction) (rules : seq rule) :=
  match f.2, g.2, mon_of_pol Z0 Z.eqb (expanded [::] f.1) with
  | [::], [::], Some monomial => (monomial, expanded [::] g.1) :: rules
  | _, _, _ => rules
  end.

Definition is_zero (f : fraction) := has (fun p => Peq Z.eqb p (Pc Z0)) f.1.
(** For numbers: the square of each factor is a whole number other than 0. *)
Definition is_unit rules (f : fraction) :=
  all (fun p => if expanded rules [:: p; p] is Pc n then n != Z0 else false) f.1.

Section Meaning.
Local Open Scope ring_scope.
Variables (F : numFieldType) (atoms : seq F).

Definition of_Z (n : Z) : F := (int_of_Z n)%:~R.
Let value := Pphi 0 +%R *%R of_Z atoms.
Let product (a : factors) := \prod_(p <- a) value p.

Definition valid (rules : seq rule) := MPcond 0 1 +%R *%R eq of_Z rules atoms.
Definition stands (x : F) (f : fraction) := product f.2 != 0 /\ x * product f.2 = product f.1.

Let equivalence := Eqsth F.
Let compatible := @Eq_ext F +%R *%R -%R.
Let laws := Rth_ARth equivalence compatible (@Internals.RR F).
Let morphism := Internals.RZ F.

Lemma of_Z_neq0 n : n != Z0 -> of_Z n != 0.
Proof. by rewrite intr_eq0 -(inj_eq (can_inj int_of_ZK)). Qed.

Lemma value_same p q : Peq Z.eqb p q -> value p = value q.
Proof. by move/(Peq_ok equivalence compatible morphism); apply. Qed.

Lemma value_expanded rules a : valid rules -> value (expanded rules a) = product a.
Proof.
move=> ok; rewrite /product; elim: a => [|p a IH]; rewrite ?big_nil // big_cons -IH.
rewrite /value -(Pmul_ok equivalence compatible laws morphism); symmetry.
exact: (PNSubstL_ok equivalence compatible laws morphism
  (triv_div_th equivalence compatible laws morphism)).
Qed.

Lemma product_cons p a : product (p :: a) = value p * product a. Proof. exact: big_cons. Qed.
Lemma product_cat a b : product (a ++ b) = product a * product b. Proof. exact: big_cat. Qed.
Lemma product_nil : product [::] = 1. Proof. exact: big_nil. Qed.

Lemma product_without p a b : without p a = Some b -> product a = value p * product b.
Proof.
elim: a b => //= q a IH b; rewrite product_cons; case: ifP => [/value_same -> [<-] //|_].
by case: without IH => // c /(_ c erefl) -> [<-]; rewrite product_cons mulrCA.
Qed.

Lemma product_common a b : let: (c, (a1, b1)) := common a b in
  product a = product c * product a1 /\ product b = product c * product b1.
Proof.
elim: a b => [|p a IH] b /=; first by rewrite product_nil !mul1r.
case E: without => [b'|].
  rewrite (product_without E); case: common (IH b') => c [a1 b1] [Ea ->].
  by rewrite !product_cons Ea !mulrA.
by case: common (IH b) => c [a1 b1] [Ea ->]; rewrite !product_cons Ea mulrCA.
Qed.

Lemma stands_cancelled x a b : stands x (a, b) -> stands x (common a b).2.
Proof.
rewrite /stands /=; case: common (product_common a b) => c [a1 b1] [-> ->] /=.
by rewrite mulf_eq0 negb_or mulrCA => -[/andP [c0 b0] /(mulfI c0)].
Qed.

Lemma stands_whole n : stands (of_Z n) (whole n).
Proof. by rewrite /stands /= product_cons product_nil oner_neq0. Qed.

Lemma stands_nat (n : nat) : stands n%:R (whole (Z_of_int n)).
Proof. by have := stands_whole (Z_of_int n); rewrite /of_Z Z_of_intK. Qed.

Lemma stands_one : stands 1 ([::], [::]).
Proof. by rewrite /stands /= product_nil oner_neq0 mulr1. Qed.

Lemma stands_atom n : stands (BinList.nth 0 n atoms) ([:: mk_X Z0 (Zpos 1) n], [::]).
Proof.
rewrite /stands /= product_cons product_nil oner_neq0.
by rewrite (mkX_ok equivalence compatible laws morphism).
Qed.

Lemma stands_eq x y f : x = y -> stands y f -> stands x f. Proof. by move->. Qed.

Lemma stands_mul x y f g : stands x f -> stands y g -> stands (x * y) (times f g).
Proof.
move=> [f0 Ef] [g0 Eg]; apply: stands_cancelled.
by rewrite /stands /= !product_cat mulf_neq0 // mulrACA Ef Eg.
Qed.

Lemma stands_opp x f : stands x f -> stands (- x) (negated f).
Proof. by move=> [f0 Ef]; split=> //=; rewrite product_cons mulNr Ef -mulN1r. Qed.

Lemma stands_inv x f : x != 0 -> stands x f -> stands x^-1 (inverted f).
Proof. by move=> x0 [f0 Ef]; rewrite /stands /= -Ef mulf_neq0 // mulKf. Qed.

Lemma stands_exp x n f : stands x f -> stands (x ^+ n) (raised f n).
Proof.
by move=> xf; elim: n => [|n IH]; [apply: stands_one | rewrite exprS; apply: stands_mul].
Qed.

Lemma stands_add rules x y f g :
  valid rules -> stands x f -> stands y g -> stands (x + y) (added rules f g).
Proof.
move=> ok [f0 Ef] [g0 Eg]; rewrite /added.
case: common (product_common f.2 g.2) => c [d e] [Ed Ee].
case: (common (f.1 ++ e)) (product_common (f.1 ++ e) (g.1 ++ d)) => b [p q] [Ep Eq].
apply: stands_cancelled; split; rewrite [_.2]/= !product_cat.
  by move: g0; rewrite mulrA -Ed Ee !mulf_eq0 (negPf f0) => /norP [].
rewrite [_.1]/= product_cons /value (Padd_ok equivalence compatible laws morphism) -/value.
rewrite !value_expanded // [RHS]mulrC [RHS]mulrDr -Ep -Eq !product_cat -Ef -Eg Ed Ee; ring.
Qed.

Lemma valid_rule rules x y f g :
  valid rules -> x = y -> stands x f -> stands y g -> valid (with_rule f g rules).
Proof.
rewrite /with_rule /stands => ok <-; case: f.2 => //; case: g.2 => //.
case E: mon_of_pol => [monomial|] // [_ Ef] [_ Eg]; split=> //.
have := mon_of_pol_ok equivalence compatible laws morphism _ E atoms.
by case: monomial {E} => n m /= ->; rewrite -/value !value_expanded // -Ef -Eg.
Qed.

Lemma equal_by_fraction x y f : stands (x - y) f -> is_zero f -> x = y.
Proof.
move=> [f0 Ef] zero; apply/subr0_eq/(mulIf f0); rewrite Ef mul0r; move: zero; rewrite /is_zero.
elim: f.1 => //= p a IH; rewrite product_cons => /orP [same|/IH ->]; last exact: mulr0.
by rewrite (@value_same p (Pc Z0) same) mul0r.
Qed.

Lemma nonzero_by_fraction rules x f : valid rules -> stands x f -> is_unit rules f -> x != 0.
Proof.
move=> ok [_ Ef] unit; suff: product f.1 != 0 by rewrite -Ef mulf_eq0 => /norP [].
move: unit; rewrite /is_unit; elim: f.1 => [|p a IH]; first by rewrite product_nil oner_neq0.
rewrite product_cons => /andP [square /IH]; apply: mulf_neq0.
case: expanded (value_expanded [:: p; p] ok) square => // n En /of_Z_neq0.
by rewrite [of_Z n]En product_cons mulf_eq0 => /norP [].
Qed.
End Meaning.
