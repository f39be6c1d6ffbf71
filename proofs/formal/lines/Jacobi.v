(** The tactic [by_jacobi] turns the hypotheses of Plane.v into those that [reduce] reads. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra ring.
From Ising Require Import Statement lines.Plane.
From Ising Require Export lines.Couplings lines.Reduction.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Rules.
Context {F : numClosedFieldType} {p : plane F}.

Lemma imaginary_unit : 'i != 0 :> F /\ lowers ('i ^+ 2) (-1 : F).
Proof. by split; [apply: neq0Ci | split; apply: sqrCi]. Qed.

Lemma quadratic_rules {a} : quadratic a ->
  lowers (cn a ^+ 2) (1 - sn a ^+ 2) /\ lowers (dn a ^+ 2) (1 - k ^+ 2 * sn a ^+ 2).
Proof. by move=> [cn2 dn2]; split; split; [rewrite -cn2 | rewrite -dn2]; ring. Qed.

(** With q = 1/sn(iK'/2), each rule lowers the power of a single atom. *)
Lemma half_period_rules : values_at_half_iK' -> exists q,
  [/\ q != 0, sn half_iK' = q^-1, cn half_iK' = - 'i * sn half_iK' * dn half_iK',
      lowers k (- q ^+ 2) & lowers (dn half_iK' ^+ 2) (1 + k)].
Proof.
move=> [Esn Ecn Edn]; have sn0 : sn half_iK' != 0.
  by apply: contra_eq_neq Esn => ->; rewrite expr0n mulr0 eq_sym oppr_eq0 oner_neq0.
exists (sn half_iK')^-1; rewrite invrK invr_neq0 //; split=> //; split.
by rewrite -mulN1r -Esn; field.
Qed.

Lemma positive_root {x y : F} : 0 < x -> 0 < y -> x ^+ 2 = y ^+ 2 -> x = y.
Proof. by move=> /ltW x0 /ltW y0 /eqP; rewrite eqr_expn2 // => /eqP. Qed.

Lemma ratio_gt0 {x : F} : 0 < x < 1 -> 0 < plus x / - minus x.
Proof. by move=> x01; apply: divr_gt0 (plus_gt0 x01) _; rewrite oppr_gt0 minus_lt0. Qed.

(** (II.9) solved for the couplings, which is the start of (II.10). *)
Lemma couplings_by_eta : couplings -> quadratic eta -> doubles eta -> eta_of_couplings ->
  [/\ k != 0, cn eta != 0 & dn eta != 0] /\
  t = sn eta * dn eta / ('i * cn eta) /\ z = k * sn eta * cn eta / ('i * dn eta).
Proof.
move=> [z01 t01 Ek] /quadratic_rules [cn2 dn2] twice [Esn cn_gt0 dn_gt0].
not_zero z01; not_zero t01; have [i0 i2] := imaginary_unit.
have k0 : k != 0 by by_factors F.
have sn_twice0 : sn (eta *+ 2) != 0 by by_factors F.
have /andP [/andP [sn0 cn0] dn0] : (sn eta != 0) && (cn eta != 0) && (dn eta != 0).
  case: twice sn_twice0 => _ -> _ _; apply: contraR; rewrite !negb_and !negbK.
  by move=> /orP [/orP []|] /eqP ->; rewrite ?mulr0 ?mul0r ?addr0 ?mul0r.
have [cn_twice dn_twice] : cn (eta *+ 2) ^+ 2 = 1 - sn (eta *+ 2) ^+ 2
                        /\ dn (eta *+ 2) ^+ 2 = 1 - k ^+ 2 * sn (eta *+ 2) ^+ 2.
  by clear Esn Ek; case: twice => /= *; split; reduce F.
have Ecn : cn (eta *+ 2) = plus t / - minus t.
  by apply: positive_root cn_gt0 (ratio_gt0 t01) _; rewrite cn_twice; reduce F.
have Edn : dn (eta *+ 2) = plus z / - minus z.
  by apply: positive_root dn_gt0 (ratio_gt0 z01) _; rewrite dn_twice; reduce F.
have [Et Ez] : t = (1 - cn (eta *+ 2)) / ('i * sn (eta *+ 2))
            /\ z = (1 - dn (eta *+ 2)) / ('i * k * sn (eta *+ 2)) by split; reduce F.
split=> //; split; [rewrite Et | rewrite Ez]; clear Esn Ecn Edn Ek Et Ez;
  by case: twice => /= *; reduce F.
Qed.
End Rules.

Ltac read_hypotheses :=
  intros;
  lazymatch goal with
  | given : couplings |- _ =>
    let z01 := fresh in let t01 := fresh in let Ek := fresh in
    have [z01 t01 Ek] := given; not_zero z01; not_zero t01;
    lazymatch goal with
    | Q : quadratic eta, D : doubles eta, E : eta_of_couplings |- _ =>
      clear Ek; have [[? ? ?] [? ?]] := couplings_by_eta given Q D E
    | _ => idtac
    end
  | _ => idtac
  end;
  repeat lazymatch goal with
  | given : quadratic _ |- _ => case/quadratic_rules: given => ? ?
  | given : values_at_half_iK' |- _ => case/half_period_rules: given => ? [? ? ? ? ?]
  | given : adds _ _ |- _ => case: given => ? ? ? ?
  | given : subtracts _ _ |- _ => case: given => ? ? ? ?
  | given : doubles _ |- _ => case: given => ? ? ? ?
  | given : mirrors _ |- _ => case: given => ? ? ? ?
  end.

Ltac by_jacobi F := read_hypotheses; have [? ?] := @imaginary_unit F; repeat apply: conj; reduce F.
