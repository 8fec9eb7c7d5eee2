module.exports = () => require("iconv-lite");
