//! Why a message could not be handled.

use lsp_server::{ErrorCode, ResponseError};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub type Answer<T> = Result<T, ResponseError>;

pub fn failure(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

pub fn invalid(reason: impl ToString) -> ResponseError {
    failure(ErrorCode::InvalidParams, reason)
}

/// Runs `work`, which calls a language's own code, and makes a failure of a panic.
pub fn guarded<T>(work: impl FnOnce() -> Answer<T>) -> Answer<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        Err(failure(
            ErrorCode::InternalError,
            format!("the server panicked: {}", message.unwrap_or("no reason")),
        ))
    })
}
