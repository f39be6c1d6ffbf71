(** The tactic [reduce] proves an equation between rational expressions. It writes out names, and
    whatever a hypothesis [x = y] defines; clears denominators; and rewrites by each hypothesis
    [lowers x y], whose x is a power of an atom. Every divisor must be known not to be 0. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From Coq Require Import BinNums BinPos.
From mathcomp Require Import all_ssreflect ssralg ssrnum.
From Ising Require Import lines.Fractions.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Facts.
Context {F : numFieldType}.
Implicit Types x y : F.
Variant lowers x y : Prop := Lowers of x = y.
(** The notes of a first pass, so that each name is written out only once. *)
Variant is_atom x : Prop := IsAtom.
Variant becomes x y : Prop := Becomes of x = y.

Lemma lowered {x y} : lowers x y -> x = y. Proof. by case. Qed.
Lemma became {x y} : becomes x y -> x = y. Proof. by case. Qed.
Lemma opp_neq0 {x} : x != 0 -> - x != 0. Proof. by rewrite oppr_eq0. Qed.
Lemma nat_neq0 n : n.+1%:R != 0 :> F. Proof. by rewrite pnatr_eq0. Qed.
Lemma same_neq0 {x y} : x = y -> y != 0 -> x != 0. Proof. by move->. Qed.
End Facts.

Ltac is_numeral n := lazymatch n with O => true | S ?m => is_numeral m | _ => false end.
Ltac head_of x := lazymatch x with ?f _ => head_of f | _ => x end.

(** Whether two terms read alike. They may still reach the ring structure by different paths. *)
Ltac alike x y :=
  tryif constr_eq x y then idtac else
  lazymatch x with
  | ?a + ?b => lazymatch y with ?c + ?d => alike a c; alike b d end
  | ?a * ?b => lazymatch y with ?c * ?d => alike a c; alike b d end
  | ?a ^+ ?n => lazymatch y with ?c ^+ n => alike a c end
  | ?a *+ ?n => lazymatch y with ?c *+ n => alike a c end
  | 1 => lazymatch y with 1 => idtac end
  | ?f ?a => lazymatch y with ?g ?c =>
               alike a c; let f := head_of f in let g := head_of g in constr_eq f g
             end
  end.

(** A proof of [x = y] for a y that is one step simpler, or [tt] if x is an atom. *)
Ltac simpler F x :=
  lazymatch x with
  | ?a ^+ ?n.+1 => constr:(@exprS F a n)
  | ?a ^+ (?m * ?n) => constr:(@exprM F a m n)
  | 1 ^+ ?n => constr:(@expr1n F n)
  | (-1) ^+ _ => constr:(tt)
  | (- ?a) ^+ ?n => constr:(@exprNn F a n)
  | (?a * ?b) ^+ ?n => constr:(@exprMn F n a b : x = a ^+ n * b ^+ n)
  | ?a^-1 ^+ ?n => constr:(@exprVn F a n)
  | (?a ^+ ?m) ^+ ?n => constr:(@exprAC F a m n)
  | ?n.+1%:R => constr:(@mulrS F 1 n)
  | (?m * ?n)%N%:R => constr:(@natrM F m n)
  | _ ^+ _ => constr:(tt)
  | _%:R => constr:(tt)
  | _ + _ => constr:(tt)
  | 'i => constr:(tt)
  | _ =>
    match goal with
    | definition : x = _ |- _ => definition
    | _ => let y := eval red in x in
           lazymatch y with
           | match _ with _ => _ end => fail
           | (match _ with _ => _ end) _ => fail
           | _ => constr:(@erefl F y : x = y)
           end
    | _ => constr:(tt)
    end
  end.

(** A proof of [x != 0], factor by factor. [unknown] is asked about what is left. *)
Ltac not_0 F unknown x :=
  lazymatch x with
  | 1 => constr:(@oner_neq0 F)
  | ?n.+1%:R => constr:(@nat_neq0 F n)
  | ?a * ?b => let p := not_0 F unknown a in let q := not_0 F unknown b in
               constr:(@mulf_neq0 F a b p q)
  | - ?a => let p := not_0 F unknown a in constr:(@opp_neq0 F a p)
  | ?a^-1 => let p := not_0 F unknown a in constr:(@invr_neq0 F a p)
  | ?a ^+ ?n => let p := not_0 F unknown a in constr:(@expf_neq0 F a n p)
  | of_Z _ ?n => constr:(@of_Z_neq0 F n isT)
  | _ =>
    match goal with
    | known : is_true (x != 0) |- _ => known
    | known : is_true (?y != 0) |- _ => let _ := match goal with _ => alike x y end in known
    | _ => let step := simpler F x in
           lazymatch type of step with _ = ?y =>
             let p := not_0 F unknown y in constr:(@same_neq0 F x y step p)
           end
    | _ => unknown x
    end
  end.

Ltac refuse x := match goal with _ => fail 1000 "not known to differ from 0:" x end.
Ltac by_factors F :=
  lazymatch goal with |- is_true (?x != 0) => let p := not_0 F refuse x in exact p end.

(** The first pass. It notes each part of x that is no sum, product or number, after its own. *)
Ltac note F x :=
  let leaf := idtac;
    lazymatch goal with
    | _ : is_atom x |- _ => idtac
    | _ : becomes x _ |- _ => idtac
    | _ =>
      let step := simpler F x in
      lazymatch type of step with
      | _ = ?y => note F y; pose proof (@Becomes F x y step)
      | _ => match goal with
             | _ : is_atom ?y |- _ =>
               lazymatch x with _ ^+ _ => idtac | _%:R => idtac end;
               alike x y; pose proof (@Becomes F x y erefl)
             | _ => pose proof (@IsAtom F x)
             end
      end
    end in
  lazymatch x with
  | 0 => idtac
  | 1 => idtac
  | of_Z _ _ => idtac
  | ?a + ?b => note F a; note F b
  | ?a * ?b => note F a; note F b
  | - ?a => note F a
  | ?a^-1 => note F a
  | ?a ^+ ?n => lazymatch is_numeral n with true => note F a | false => leaf end
  | ?n%:R => lazymatch is_numeral n with true => idtac | false => leaf end
  | _ => leaf
  end.

(** A proof of [stands atoms x f], for some f. [ok] shows that the rules are valid. *)
Ltac quoted F atoms ok unknown x :=
  let quote := quoted F atoms ok unknown in
  let leaf := fun _ => lazymatch goal with known : stands _ x _ |- _ => known end in
  lazymatch x with
  | 0 => constr:(@stands_nat F atoms 0)
  | 1 => constr:(@stands_one F atoms)
  | of_Z _ ?n => constr:(@stands_whole F atoms n)
  | ?a + ?b => let p := quote a in let q := quote b in
               constr:(@stands_add F atoms _ a b _ _ ok p q)
  | ?a * ?b => let p := quote a in let q := quote b in constr:(@stands_mul F atoms a b _ _ p q)
  | - ?a => let p := quote a in constr:(@stands_opp F atoms a _ p)
  | ?a^-1 => let p := quote a in let q := not_0 F unknown a in
             constr:(@stands_inv F atoms a _ q p)
  | ?a ^+ ?n => lazymatch is_numeral n with
                | true => let p := quote a in constr:(@stands_exp F atoms a n _ p)
                | false => leaf tt
                end
  | ?n%:R => lazymatch is_numeral n with true => constr:(@stands_nat F atoms n) | _ => leaf tt end
  | _ => leaf tt
  end.

Ltac gather_atoms F list finish :=
  lazymatch goal with
  | noted : is_atom ?x |- _ => clear noted; gather_atoms F (@cons F x list) finish
  | _ =>
    let atoms := fresh "atoms" in
    let rec number place rest :=
      lazymatch rest with
      | ?x :: ?rest => pose proof (@stands_atom F atoms place : stands atoms x _);
                       let next := eval compute in (Pos.succ place) in number next rest
      | _ => finish atoms
      end in
    pose (atoms := list); number xH list
  end.

Ltac gather_rules F atoms proof finish :=
  lazymatch goal with
  | rule : lowers ?x ?y |- _ =>
    let none := constr:(I : valid atoms [::]) in
    let more := match goal with
                | _ => let p := quoted F atoms none refuse x in
                       let q := quoted F atoms none refuse y in
                       constr:(@valid_rule F atoms _ x y _ _ proof (lowered rule) p q)
                | _ => proof
                end in
    let rules := fresh "rules" in let ok := fresh "ok" in
    lazymatch type of more with valid _ ?all =>
      pose (rules := all); pose proof (more : valid atoms rules) as ok
    end;
    clear rule; gather_rules F atoms ok finish
  | _ => finish proof
  end.

(** Finds the fraction of each name in x, and calls [finish] with the atoms and the rules. *)
Ltac prepare F unknown x finish :=
  note F x;
  repeat match goal with rule : lowers ?a ?b |- _ => progress note F (a + b) end;
  gather_atoms F (@nil F) ltac:(fun atoms =>
  gather_rules F atoms (I : valid atoms [::]) ltac:(fun ok =>
  let rec each :=
    lazymatch reverse goal with
    | noted : becomes ?a ?b |- _ =>
      let p := quoted F atoms ok ltac:(unknown atoms ok) b in
      let f := fresh "f" in
      lazymatch type of p with stands _ _ ?fraction => pose (f := fraction) end;
      pose proof (@stands_eq F atoms a b f (became noted) p); clear noted; each
    | _ => finish atoms ok
    end in
  each)).

Ltac reduce_with F unknown :=
  lazymatch goal with |- ?x = ?y =>
    prepare F unknown (x - y) ltac:(fun atoms ok =>
      let p := quoted F atoms ok ltac:(unknown atoms ok) (x - y) in
      refine (@equal_by_fraction F atoms x y _ p _); vm_compute; reflexivity)
  end.

Ltac reduce F := reduce_with F ltac:(fun _ _ x => refuse x).

(** Between numbers, whether a divisor is 0 is simply computed. *)
Ltac computed F atoms ok x :=
  let p := quoted F atoms ok ltac:(computed F atoms ok) x in
  constr:(@nonzero_by_fraction F atoms _ x _ ok p ltac:(vm_compute; reflexivity)).

Ltac calculate F :=
  lazymatch goal with
  | |- is_true (?x != 0) =>
    prepare F ltac:(computed F) x ltac:(fun atoms ok => let p := computed F atoms ok x in exact p)
  | |- _ = _ => reduce_with F ltac:(computed F)
  end.
