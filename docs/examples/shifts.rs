//! Gives each of three nurses one of four shifts, through the C ABI and with no crates.
//!   rustc shifts.rs $(pkg-config --libs-only-L pdnet) && ./shifts
use std::ffi::{c_void, CStr};
use std::os::raw::c_char;
use std::ptr::{null, NonNull};

const PDNET_OPTIMAL: i32 = 0;
const PDNET_INT64: i32 = 2;
const PDNET_INF: i64 = i64::MAX;

#[link(name = "pdnet")]
extern "C" {
    fn pdnet_create() -> *mut c_void;
    fn pdnet_destroy(solver: *mut c_void);
    fn pdnet_message(solver: *const c_void) -> *const c_char;
    fn pdnet_assign(
        solver: *mut c_void,
        rows: i64,
        columns: i64,
        form: i32,
        cost: *const c_void,
        start: *const i64,
        index: *const i32,
        unmatched: *const f64,
        matched: *mut i32,
    ) -> i32;
}

struct Solver(NonNull<c_void>);

impl Solver {
    fn new() -> Self {
        Solver(NonNull::new(unsafe { pdnet_create() }).expect("out of memory"))
    }

    /// The column of each row, from 0. With more rows than columns, some have none.
    fn assign<const N: usize>(&mut self, cost: &[[i64; N]]) -> Result<Vec<Option<usize>>, String> {
        let solver = self.0.as_ptr();
        let mut matched = vec![0; cost.len()];
        // The sizes are those of the arrays, and the library keeps no pointer after the call.
        let code = unsafe {
            pdnet_assign(
                solver,
                cost.len() as i64,
                N as i64,
                PDNET_INT64,
                cost.as_ptr().cast(),
                null(),
                null(),
                null(),
                matched.as_mut_ptr(),
            )
        };
        if code != PDNET_OPTIMAL {
            let message = unsafe { CStr::from_ptr(pdnet_message(solver)) };
            return Err(message.to_string_lossy().into_owned());
        }
        // The library counts from 1, and writes 0 for no column.
        Ok(matched.iter().map(|&c| (c as usize).checked_sub(1)).collect())
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        unsafe { pdnet_destroy(self.0.as_ptr()) }
    }
}

fn main() -> Result<(), String> {
    let nurses = ["Ana", "Rui", "Eva"];
    let shifts = ["early", "day", "late", "night"];
    // How much each dislikes each shift. PDNET_INF rules one out.
    let dislike = [[1, 2, 6, PDNET_INF], [1, 5, 4, 9], [PDNET_INF, 3, 7, 4]];

    let mut solver = Solver::new();
    let roster = solver.assign(&dislike)?;
    for (nurse, shift) in nurses.iter().zip(&roster) {
        println!("{}: {}", nurse, shift.map_or("off", |s| shifts[s]));
    }
    assert_eq!(roster, [Some(1), Some(0), Some(3)]);

    let only_early = [[1, PDNET_INF], [2, PDNET_INF]];
    println!("{}", solver.assign(&only_early).unwrap_err());
    Ok(())
}
