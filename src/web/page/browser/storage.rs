//! The browser's storage and the user's files, through `www/scripts/2-store.js` and `2-uploads.js`.

use js_sys::{Array, Function, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::dom::property;
use super::host;
use crate::web::protocol::batch::Stored;
use crate::web::protocol::imports::{Upload, UploadedFile};

#[wasm_bindgen(js_namespace = evoscopeStore)]
extern "C" {
    #[wasm_bindgen(js_name = open)]
    fn open_comparison(workload: &str, key_ranges: &str, apart: bool) -> Promise;
    fn next() -> Promise;
    pub fn put(key: &str, result: &str, milliseconds: f64);
    pub fn clear();
    #[wasm_bindgen(js_name = undoClear)]
    pub fn undo_clear();
    #[wasm_bindgen(js_name = markFinished)]
    pub fn mark_finished();
    #[wasm_bindgen(js_name = keepFile)]
    fn keep_file(name: &str, paths: &JsValue, contents: &JsValue) -> String;
    #[wasm_bindgen(js_name = readFile)]
    fn read_file(id: &str) -> Promise;
    #[wasm_bindgen(js_name = discardFile)]
    pub fn discard_file(id: &str);
    fn note(workload: &str, notes: Array);
    #[wasm_bindgen(js_name = listen)]
    fn listen_to_storage(listener: &Function);
}

#[wasm_bindgen(js_namespace = evoscopeUploads)]
extern "C" {
    #[wasm_bindgen(js_name = read)]
    fn read_uploads(holder: &JsValue) -> Promise;

    #[wasm_bindgen(js_name = readTexts)]
    fn read_texts(holder: &JsValue) -> Promise;
}

fn items(list: JsValue) -> Vec<JsValue> {
    list.dyn_into::<Array>().map(|list| list.to_vec()).unwrap_or_default()
}

fn texts(list: JsValue) -> Vec<String> {
    items(list).iter().filter_map(JsValue::as_string).collect()
}

/// Turns storage to this workload. Gives its notes, and whether the page was just reloaded.
pub fn open(workload: &str, key_ranges: &str) -> impl Future<Output = (Vec<Vec<String>>, bool)> + use<> {
    let opening = JsFuture::from(open_comparison(workload, key_ranges, cfg!(debug_assertions)));
    async {
        let found = opening.await.unwrap_or_default();
        (
            items(property(&found, "notes")).into_iter().map(texts).collect(),
            property(&found, "reloaded").is_truthy(),
        )
    }
}

/// Some more of its stored results, after the workload that they come from if version 0.1 stored them.
pub fn restore() -> impl Future<Output = Option<(String, Vec<Stored>)>> {
    let reading = JsFuture::from(next());
    async {
        let lot = reading.await.ok()?;
        let [keys, results] = ["keys", "results"].map(|name| texts(property(&lot, name)));
        Some((property(&lot, "origin").as_string()?, keys.into_iter().zip(results).collect()))
    }
}

pub fn write_notes(workload: &str, notes: &[Vec<String>]) {
    note(workload, notes.iter().map(|row| row.iter().map(JsValue::from).collect::<Array>()).collect());
}

/// `listener` gets "refused", "full", or "evicted" with a count of runs and the names of files.
pub fn listen(listener: impl Fn(&str, usize, Vec<String>) + 'static) {
    let closure = Closure::<dyn Fn(String, usize, JsValue)>::new(move |event: String, runs, files| {
        listener(&event, runs, texts(files))
    });
    listen_to_storage(closure.into_js_value().unchecked_ref());
}

/// Stores the files and folders of a drop or a file input. Gives each one's name, with its id or what is wrong.
pub fn keep_uploads(holder: &JsValue) -> impl Future<Output = Vec<(String, Result<String, String>)>> + use<> {
    let reading = JsFuture::from(read_uploads(holder));
    let keep = |upload: JsValue| {
        let name = property(&upload, "name").as_string().unwrap_or_default();
        let kept = match property(&upload, "fault").as_string() {
            Some(fault) => Err(fault),
            None => Ok(keep_file(&name, &property(&upload, "paths"), &property(&upload, "contents"))),
        };
        (name, kept)
    };
    async move { items(reading.await.unwrap_or_default()).into_iter().map(keep).collect() }
}

/// The name of the first file of a drop or a file input, with its bytes or what is wrong.
pub fn first_file(
    holder: &JsValue,
) -> impl Future<Output = Option<(String, Result<Vec<u8>, String>)>> + use<> {
    let reading = JsFuture::from(read_uploads(holder));
    async move {
        let upload = items(reading.await.ok()?).into_iter().next()?;
        let bytes = match property(&upload, "fault").as_string() {
            Some(fault) => Err(fault),
            None => Ok(items(property(&upload, "contents"))
                .into_iter()
                .next()?
                .unchecked_into::<Uint8Array>()
                .to_vec()),
        };
        Some((property(&upload, "name").as_string()?, bytes))
    }
}

/// The path of each file in a drop or a file input, with its text or why it has none.
pub fn texts_of(
    holder: &JsValue,
) -> impl Future<Output = Vec<(String, crate::error::Result<String>)>> + use<> {
    let reading = JsFuture::from(read_texts(holder));
    let take = |file: JsValue| {
        let [path, text, fault] = ["path", "text", "fault"].map(|name| property(&file, name).as_string());
        (path.unwrap_or_default(), text.ok_or_else(|| crate::error::Error::new(fault.unwrap_or_default())))
    };
    async move { items(reading.await.unwrap_or_default()).into_iter().map(take).collect() }
}

/// Stores an upload that a saved result held, and gives its id.
pub fn keep(upload: &Upload) -> String {
    let paths: Array = upload.files.iter().map(|file| JsValue::from(&file.path)).collect();
    let contents: Array = upload.files.iter().map(|file| Uint8Array::from(&file.bytes[..])).collect();
    keep_file(&upload.name, &paths, &contents)
}

pub async fn files_of(id: &str) -> Result<Vec<UploadedFile>, String> {
    let upload = JsFuture::from(read_file(id)).await.map_err(|error| host::describe(&error))?;
    let file = |(path, bytes): (String, JsValue)| UploadedFile {
        path,
        bytes: bytes.unchecked_into::<Uint8Array>().to_vec(),
    };
    Ok(texts(property(&upload, "paths"))
        .into_iter()
        .zip(items(property(&upload, "contents")))
        .map(file)
        .collect())
}
