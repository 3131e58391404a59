//! The calculus alone.

use crate::source;
use jl5::inference::Verdict;
use jl5::types::{Truth, TypeKind};
use jl5::{Calculus, System};

const CLASSES: &str = "import java.util.*;
    class Pet { static <T> List<T> two(T a, T b) { return null; } }
    class Cat extends Pet {}
    class Dog extends Pet {}";

#[test]
fn subtyping_comes_with_its_derivation() {
    let calculus = Calculus::new(CLASSES).unwrap();
    let ty = |text| calculus.queries().parse(text).unwrap();
    assert!(ty("Cat | Dog").is_equivalent_to(ty("Dog | Cat")) && !ty("Pet").is_subtype_of(ty("Cat | Dog")));
    let derivation = ty("ArrayList<Cat>").derive(ty("List<? super Pet>"));
    assert_eq!(derivation.truth(), Truth::Fails);
    assert_eq!(
        derivation.to_string(),
        "ArrayList<Cat> <: List<? super Pet>  [CLASS-SUP, fails]\n  \
         List<Cat> <: List<? super Pet>  [CLASS-CONTAIN, fails]\n    \
         Pet <: Cat  [no rule applies, fails]\n"
    );
}

#[test]
fn inference_follows_the_system_and_the_expected_type() {
    let infer = |system, expected: Option<&str>| {
        let calculus = Calculus::of(source(CLASSES).system(system).check()).unwrap();
        let (queries, ty) = (calculus.queries(), |text| calculus.queries().parse(text).unwrap());
        let two = queries.class("Pet").unwrap().method("two").unwrap();
        let inference = calculus.infer(two, &[ty("Cat"), ty("Dog")], expected.map(ty)).unwrap();
        match inference.call().verdict() {
            Verdict::Accepted => inference.call().type_arguments()[0].to_string(),
            _ => "refused".to_owned(),
        }
    };
    assert_eq!(infer(System::Union, None), "Cat | Dog");
    assert_eq!(infer(System::Join, None), "Pet");
    assert_eq!(infer(System::Union, Some("List<Object>")), "Object");
    assert_eq!(infer(System::Java5, Some("List<Object>")), "Pet");
    assert_eq!(infer(System::Union, Some("List<Cat>")), "refused");
}

#[test]
fn a_join_that_refers_to_itself_can_be_taken_apart_and_written() {
    let calculus =
        Calculus::new("class Node<T> {} class Red extends Node<Red> {} class Black extends Node<Black> {}").unwrap();
    let ty = |text| calculus.queries().parse(text).unwrap();
    let join = calculus.queries().join(&[ty("Red"), ty("Black")]);
    let TypeKind::Class(_, args) = join.kind() else { panic!("{join}") };
    assert!(matches!(args[0].kind(), TypeKind::Wildcard(upper, _) if upper == join));
    assert_eq!(join.writable().to_string(), "Node<? extends Node<?> super Red & Black>");
    assert!(join.is_subtype_of(join.writable()));
}

#[test]
fn bad_text_is_an_error_each_time() {
    assert!(Calculus::new("class A extends B {}").err().unwrap().to_string().contains("E0101"));
    let calculus = Calculus::new("").unwrap();
    for (text, code) in [("Strin", "E0101"), ("Strin", "E0101"), ("String<", "E0001"), ("Enum<String>", "E0202")] {
        let error = calculus.queries().parse(text).unwrap_err().to_string();
        assert!(error.contains(code), "{text}: {error}");
    }
    assert_eq!(
        calculus.queries().parse("java.util.Map.Entry<int[], null>").unwrap().qualified(),
        "java.util.Map.Entry<int[], null>"
    );
}
