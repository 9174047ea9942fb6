//! A type for each code. A program that names its code this way links no other.

use crate::{BlockLength, Code, Rate};

mod sealed {
    pub trait Sealed {}
}

/// A code that is known at compile time.
pub trait StaticCode: sealed::Sealed + Copy + Default + 'static {
    /// The code that the type stands for.
    const CODE: Code;
}

/// Calls `$callback!` with the type name, length and rate of every code, in the order of
/// [`Code::ALL`].
#[doc(hidden)]
#[macro_export]
macro_rules! with_all_codes {
    ($callback:ident) => {
        $callback! {
            N648R12 N648 R1_2, N648R23 N648 R2_3, N648R34 N648 R3_4, N648R56 N648 R5_6,
            N1296R12 N1296 R1_2, N1296R23 N1296 R2_3, N1296R34 N1296 R3_4, N1296R56 N1296 R5_6,
            N1944R12 N1944 R1_2, N1944R23 N1944 R2_3, N1944R34 N1944 R3_4, N1944R56 N1944 R5_6
        }
    };
}

macro_rules! define_types {
    ($($name:ident $length:ident $rate:ident),+) => {$(
        #[doc = concat!("[`BlockLength::", stringify!($length), "`] at [`Rate::", stringify!($rate), "`].")]
        #[derive(Clone, Copy, Debug, Default)]
        pub struct $name;

        impl sealed::Sealed for $name {}

        impl StaticCode for $name {
            const CODE: Code = Code::new(BlockLength::$length, Rate::$rate);
        }
    )+};
}

with_all_codes!(define_types);

/// Tables are made by `with_all_codes!` and read by `Code::index`. If the two disagreed, or a code
/// were left out, one code would get another's kernel. So that does not compile.
macro_rules! assert_complete_and_in_order {
    ($($name:ident $length:ident $rate:ident),+) => {
        const _: () = {
            let listed = [$($name::CODE),+];
            assert!(listed.len() == Code::ALL.len());
            let mut index = 0;
            while index < listed.len() {
                assert!(listed[index].index() == index && Code::ALL[index].index() == index);
                index += 1;
            }
        };
    };
}

with_all_codes!(assert_complete_and_in_order);
