import { joinChat } from "./chat.js";
import { Viewer } from "./viewer.js";

const data = document.getElementById("data")?.textContent;
if (data) new Viewer(JSON.parse(data)).mount();
else joinChat();
