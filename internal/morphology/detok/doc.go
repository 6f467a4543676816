// Package detok joins segmented Arabic back into correctly spelt words.
//
// It has the techniques of Al-Haj and Lavie (2010, section 4) and of El Kholy and Habash (2010, section 4.2):
// concatenation, spelling rules, a table of the forms seen in a corpus, and a Viterbi search that
// weighs the table's forms with a language model of unsegmented text.
package detok
