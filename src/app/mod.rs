//! The window: panels, tools and the work that runs behind them.
//!
//! Each row imports only from those below it:
//!
//! | Where | Job |
//! |---|---|
//! | The files of this folder | The window itself: a frame, its layout, and running commands |
//! | `panels`, `plots`, `viewport`, `dialogs` | What is drawn. They edit the session in place, or give a command. |
//! | `session`, `commands` | The open document, its view and its background work; what can be asked for |
//! | `base` | Words, widgets and tasks |

mod base;
mod commands;
mod dialogs;
mod dispatch;
mod filing;
mod gpu;
mod launch;
mod layout;
mod panels;
mod plots;
mod preferences;
mod session;
#[cfg(test)]
mod tests;
mod viewport;
mod window;

pub(crate) use launch::launch;
use window::App;
